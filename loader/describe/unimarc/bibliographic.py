"""Maps a UNIMARC bibliographic record. It gathers the rows, and sets the order of the steps."""

import re

from operum.loader.describe.description import Description
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.unimarc import (
    coded,
    compositions,
    copies,
    graphics,
    imprint,
    items,
    links,
    music,
    names,
    notes,
    numbers,
    provenance,
    resource_types,
    subjects,
    titles,
    works,
)
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.fields import pair_scripts
from operum.loader.describe.unimarc.linked import linked
from operum.loader.describe.unimarc.marks import tidy
from operum.loader.describe.unimarc.origin import Agency
from operum.loader.describe.values import Note
from operum.marc import Field, Kind, Record

_PIECE = re.compile(r"a[0-9]{6}")


def in_tag_order(row: Row[UnimarcBibliographicDraft]) -> str:
    return row.tags.replace("LDR", "")


_COMMON: list[Row[UnimarcBibliographicDraft]] = [
    *resource_types.ROWS,
    *provenance.ROWS,
    *numbers.ROWS,
    *coded.ROWS,
    *graphics.ROWS,
    *music.ROWS,
    *titles.ROWS,
    *imprint.ROWS,
    *notes.ROWS,
    *links.ROWS,
    *works.ROWS,
    *subjects.ROWS,
    *names.ROWS,
    *items.ROWS,
]
_LOCAL: list[Row[UnimarcBibliographicDraft]] = [
    *works.SBN_ROWS,
    *titles.SBN_ROWS,
    *names.SBN_ROWS,
    *items.SBN_ROWS,
    *notes.SBN_ROWS,
    *music.SBN_ROWS,
    *compositions.SBN_ROWS,
    *numbers.SBN_ROWS,
    *provenance.SBNMARC_ROWS,
]
BIBLIOGRAPHIC = Mapping("UNIMARC bibliographic", sorted(_COMMON, key=in_tag_order))
SBN = Mapping("UNIMARC bibliographic: SBN's own fields", sorted(_LOCAL, key=in_tag_order))
_WITH_SBN = Mapping(SBN.title, _COMMON + _LOCAL)


def describe_publication(record: Record, origin: Agency) -> Description:
    own, pieces = _by_piece(record, origin)
    draft = _read(Record(record.leader, tuple(own)), origin)
    resource_types.settle_types(draft)
    imprint.settle_imprint(draft)
    provenance.settle_provenance(draft, Kind.BIBLIOGRAPHIC)
    if draft.sbn:
        compositions.settle_compositions(draft)
    works.settle_works(draft)
    for fields in pieces:
        _add_piece(fields, draft)
    items.settle_libraries(draft)
    copies.settle_copies(draft)
    return draft.description


def _by_piece(record: Record, origin: Agency) -> tuple[list[Field], list[list[Field]]]:
    """The BnF describes each piece of a collection in fields that share a number in $9."""
    sbn = origin is Agency.SBN
    own: list[Field] = []
    pieces: dict[str, list[Field]] = {}
    for field in record.fields:
        tag = field.tag
        # Rules judge a uniform title as it was recorded.
        if ("200" <= tag < "800" or tag == "921") and tag not in works.UNIFORM_TITLE_TAGS:
            field = tidy(field, sbn=sbn)
        if not sbn and _PIECE.fullmatch(number := field.get("9")):
            pieces.setdefault(number, []).append(field)
        else:
            own.append(field)
    return own, list(pieces.values())


def _read(record: Record, origin: Agency, language: str = "") -> UnimarcBibliographicDraft:
    draft = UnimarcBibliographicDraft(record, origin)
    draft.language = draft.language or language
    fields, draft.repeats = pair_scripts(list(record.fields))
    (_WITH_SBN if draft.sbn else BIBLIOGRAPHIC).apply(fields, draft)
    names.settle_names(draft)
    return draft


def _add_piece(fields: list[Field], draft: UnimarcBibliographicDraft) -> None:
    """A piece is a work of its own if the record says more of it than its title."""
    piece = _read(Record(draft.record.leader, tuple(fields)), draft.origin, draft.language)
    of_piece, whole = piece.manifestation, draft.manifestation
    whole.relations += of_piece.relations
    whole.identifiers += of_piece.identifiers
    whole.contributions += [one for one in of_piece.contributions if one not in whole.contributions]
    draft.copy_details += piece.copy_details
    draft.description.unmapped += piece.description.unmapped
    if all(field.tag == "464" for field in fields):
        return
    if analytic := piece.record.get("464"):
        subfields = linked(analytic).title
        # The title is transcribed with all that follows it: `Marche militaire . Par Catel`.
        subfields[:1] = [("a", text.partition(" . ")[0]) for _, text in subfields[:1]]
        piece.work_title = titles.title_of(subfields, draft.language)
    if not (piece.work_title or piece.uniform_titles):
        draft.description.unmapped += [field.tag for field in fields if field.tag != "464"]
        return
    contributions = piece.work.contributions
    if (
        contributions
        and not any(contribution.primary for contribution in contributions)
        and piece.record.all("701", "711")
    ):
        contributions[0].primary = True
    piece.work.titles += of_piece.titles
    piece.expression.notes += of_piece.notes + [
        Note(text.value, text.aspect) for text in of_piece.texts
    ]
    works.settle_works(piece)
    works.add_piece(piece, draft)
