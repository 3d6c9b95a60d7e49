"""Maps a MARC 21 holdings record."""

from dataclasses import replace

from operum.loader.describe.description import Description
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.marc21 import items, provenance
from operum.loader.describe.marc21.draft import HoldingsDraft
from operum.loader.describe.marc21.links import electronic_location
from operum.loader.describe.marc21.notes import Note, Passage
from operum.loader.describe.marc21.repeats import drop_repeats
from operum.marc import Field, Record, normal_number
from operum.ontology.terms import Level


def _publication(field: Field, draft: HoldingsDraft) -> None:
    if number := normal_number(field.data):
        draft.description.holdings_of.append(number)


def _of_item(row: Row[HoldingsDraft]) -> Row[HoldingsDraft]:
    terms = row.goes_to.partition(": ")[2].partition(";")[0]
    return replace(row, goes_to=f"item: {terms}")


MAPPING: Mapping[HoldingsDraft] = Mapping(
    "MARC 21 holdings",
    [
        Row("001 003", "", "Control number and agency of the record", "`bf:adminMetadata`", None),
        Row("004", "", "The publication that is held", "item: `bf:itemOf`", _publication),
        *provenance.ROWS,
        _of_item(Passage("506", "abcdefgu", "access")),
        Note("541", "acdef", "acquisition", Level.ITEM),
        _of_item(Passage("561", "au", "custodial history")),
        Note("562", "abcde", "copy or version", Level.ITEM),
        Note("563", "au", "binding", Level.ITEM),
        Note("583", "abcfhijklz", "action", Level.ITEM),
        Note("843", "abcdefmn", "reproduction", Level.ITEM),
        Note("844", "a", "name of unit", Level.ITEM),
        _of_item(Passage("845", "abcdfgu", "rights")),
        *items.ROWS,
        Row("856", "u 3yz", "Digital copy", "item: `bf:electronicLocator`", electronic_location),
    ],
)


def describe_holdings(record: Record) -> Description:
    draft = HoldingsDraft(record)
    # The first 852 is read first, because notes on its item may come before it in the record.
    first = record.get("852")
    others = [field for field in record.fields if field is not first]
    MAPPING.apply([first, *others] if first else others, draft)
    draft.last_item()
    for item in draft.description.items:
        drop_repeats(item)
    return draft.description
