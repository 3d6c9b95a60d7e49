"""Reads the addresses of works that an Operum site has added to its records."""

from operum.loader.describe.description import Description, Expression, Work
from operum.loader.describe.identifiers import site_of
from operum.loader.describe.values import Identifier
from operum.marc import Dialect, Record
from operum.ontology.iris import web_address
from operum.store.export.marcxml import UNIMARC_AUTHORITY, UNIMARC_WORK, WORK_ADDRESS


def settle_work_addresses(record: Record, dialect: Dialect, description: Description) -> None:
    """A bibliographic record has one address for each of its works, in the order of the works."""
    established, works = description.established, description.works
    if isinstance(established, Work):
        works = [established]
        # MARC 21 gives a record's numbers to the expression, if its heading names one.
        if expression := established.expression:
            established.identifiers += filter(site_of, expression.identifiers)
            expression.identifiers = [one for one in expression.identifiers if not site_of(one)]
    if dialect is not Dialect.UNIMARC or not works:
        return
    tag, code = UNIMARC_AUTHORITY if established else UNIMARC_WORK
    listed = (web_address(field.get(code)) for field in record.all(tag))
    addresses = list(filter(WORK_ADDRESS.fullmatch, listed))
    # If there are too few addresses, some of the works are one work. Only the first is then sure.
    for at, address in enumerate(addresses if len(addresses) >= len(works) else addresses[:1]):
        if at == len(works):
            works.append(Work(expression=Expression()))
        works[at].identifiers.append(Identifier("uri", address, iri=address))
        if tag in description.unmapped:
            description.unmapped.remove(tag)
