"""Serves programs that ask for one thing, such as an entity's RDF or a match for a name.

- `records` serves `/record/SOURCE/NUMBER`.
- `reconcile` serves `/reconcile` and the addresses below it.
- `self_description` serves `/context.jsonld`, `/ontology`, `/shapes` and `/health`.
- `entity_rdf` and `profiles` answer when `readers.entities` gets a request for RDF.
"""
