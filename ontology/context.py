"""Provides the JSON-LD context, and Operum's vocabulary as one document."""

from importlib.resources import files

from operum.ontology.terms import PREFIXES


def context() -> dict[str, str]:
    """The context has only prefixes, so a key in JSON is the name that a SPARQL query uses."""
    return dict(PREFIXES)


def vocabulary() -> str:
    """Returns the definitions of all `op:` terms, in Turtle."""
    folder = files("operum.ontology")
    documents = sorted(folder.iterdir(), key=lambda file: file.name, reverse=True)
    documents += sorted((folder / "books").iterdir(), key=lambda file: file.name)
    return "\n".join(one.read_text("utf-8") for one in documents if one.name.endswith(".ttl"))
