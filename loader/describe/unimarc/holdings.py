"""Maps a UNIMARC holdings record, which has the copies of a publication."""

from operum.loader.describe.description import Description
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.rows import Note, Text
from operum.loader.describe.unimarc import provenance
from operum.loader.describe.unimarc.draft import UnimarcHoldingsDraft
from operum.loader.describe.unimarc.items import fill, located
from operum.loader.describe.unimarc.numbers import locators
from operum.loader.describe.unimarc.origin import Agency, control_numbers
from operum.marc import Field, Kind, Record
from operum.ontology.terms import Level


def _publication(field: Field, draft: UnimarcHoldingsDraft) -> None:
    draft.description.holdings_of += control_numbers(field.data, draft.origin)


def _inventory(field: Field, draft: UnimarcHoldingsDraft) -> None:
    fill(draft.item, field, {"a": "inventory"})


def _location(field: Field, draft: UnimarcHoldingsDraft) -> None:
    draft.description.items.append(located(field))


def _address(field: Field, draft: UnimarcHoldingsDraft) -> None:
    draft.item.locators += locators(field, related=False)


_ROWS: list[Row[UnimarcHoldingsDraft]] = [
    Row("001", "", "Control number", "the address of the source record", None),
    Row("004", "", "Number of the bibliographic record", "item: `bf:itemOf`", _publication),
    Row("070", "a", "Inventory number", "item: `bf:AccessionNumber`", _inventory),
    Row(
        "252 852",
        "a b g j k l m y",
        "Location and shelfmark; each is a copy",
        "item: `bf:heldBy`, `bf:sublocation`, `bf:shelfMark`, `bf:Barcode`, `bf:note`",
        _location,
    ),
    Row("256 856", "u z 2", "Electronic location", "item: `bf:electronicLocator`", _address),
    Note("300 316", "a", "copy", Level.ITEM),
    Note("317", "a", "provenance", Level.ITEM),
    Note("371", "a", "access", Level.ITEM),
    Text("520 521 522", "a", "issues held", each=True),
    *provenance.ROWS,
]
HOLDINGS = Mapping("UNIMARC holdings", sorted(_ROWS, key=lambda row: row.tags))


def describe_holdings(record: Record, origin: Agency) -> Description:
    draft = UnimarcHoldingsDraft(record, origin)
    HOLDINGS.apply(record.fields, draft)
    provenance.settle_provenance(draft, Kind.HOLDINGS)
    items, shared = draft.description.items, draft.item
    for item in items:
        item.texts += shared.texts
        item.notes += shared.notes
        item.locators += shared.locators
    if items:
        items[0].identifiers += shared.identifiers
    else:
        items.append(shared)
    return draft.description
