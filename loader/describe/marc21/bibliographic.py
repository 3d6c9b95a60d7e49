"""Maps a MARC 21 bibliographic record.

The table here gathers the rows of the other modules. `finish` then settles whatever depends on
several fields.
"""

from msgspec.structs import replace

from operum.loader.describe import values
from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import coded_date, interval
from operum.loader.describe.description import Description, Expression, Work
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.marc21 import (
    classes,
    coded,
    entries,
    imprint,
    items,
    koha,
    languages,
    links,
    music,
    notes,
    numbers,
    physical,
    provenance,
    scoring,
    scripts,
    subjects,
    titles,
    volumes,
)
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.repeats import drop_repeats, once
from operum.loader.describe.rows import goes_to
from operum.loader.describe.values import Title
from operum.marc import Field
from operum.ontology.aspects import TEXTS

# These fields are read first, because other fields depend on them. A $5 looks for its copy, a 382
# asks whether the music is arranged, and a title proper or a preferred title must be first in its
# list.
_FIRST = frozenset(
    ["130", "240", "245", "348"]
    + [tag for row in (*items.ROWS, *items.LOCAL_ROWS) for tag in row.tags.split()]
) - {"850"}


def date_of_work(field: Field) -> str:
    return interval(coded_date(field.get("k").strip()), coded_date(field.get("l").strip()))


def _date_of_work(field: Field, draft: BibliographicDraft) -> None:
    if date := date_of_work(field):
        draft.work.texts.append(values.Text("date of work", date))
    else:
        draft.pass_over(field)


def _in_tag_order(row: Row[BibliographicDraft]) -> str:
    return "" if row.tags == "LDR" else row.tags[:3]


_ROWS: list[Row[BibliographicDraft]] = [
    *coded.ROWS,
    provenance.RULES_IN_LEADER,
    *provenance.ROWS,
    *numbers.ROWS,
    *classes.ROWS,
    *languages.ROWS,
    Row("046", "kl", "Date of the work", goes_to(TEXTS["date of work"]), _date_of_work),
    *entries.ROWS,
    Row(
        "100 110 111 600 610 611 648 650 651 655 700 710 711",
        "9",
        "In a record from Koha (999 $c and $d), the number of the authority record, read like $0",
        "agent or subject: `bf:identifiedBy`",
        None,
    ),
    *titles.ROWS,
    *imprint.ROWS,
    *physical.ROWS,
    *music.ROWS,
    *scoring.ROWS,
    *notes.ROWS,
    *subjects.ROWS,
    *links.ROWS,
    *items.ROWS,
    *scripts.ROWS,
    *items.LOCAL_ROWS,
]
MAPPING = Mapping("MARC 21 bibliographic", sorted(_ROWS, key=_in_tag_order))


def read_fields(draft: BibliographicDraft, mapping: Mapping[BibliographicDraft]) -> None:
    fields = koha.with_standard_links(draft.record)
    mapping.apply(sorted(fields, key=lambda field: field.tag not in _FIRST), draft)
    scripts.read_other_scripts(mapping, draft)
    coded.read_fixed_fields(draft)
    imprint.coded_imprint(draft)


def finish(draft: BibliographicDraft) -> Description:
    description, work = draft.description, draft.work
    _settle_titles(draft)
    volumes.add_unlisted_works(draft)
    volumes.identify_works(draft)
    if work.heading and not any(term.aspect == "language" for term in draft.expression.terms):
        names = (term_for("language", name) for name in work.heading.parts.language)
        draft.expression.terms += [term for term in names if term and term.code]
    work.classifications = once(work.classifications)
    for entity in (draft.manifestation, draft.expression, *description.works, *description.items):
        drop_repeats(entity)
    for embodied in description.works:
        scoring.score_from_heading(embodied)
        if embodied.expression and embodied is not work:
            _inherit(embodied.expression, draft.expression)
    return description


def describe_publication(draft: BibliographicDraft) -> Description:
    draft.manifestation.manuscript = draft.record.leader[6] in coded.MANUSCRIPTS
    read_fields(draft, MAPPING)
    numbers.add_control_number(draft.record, draft.manifestation)
    return finish(draft)


def _settle_titles(draft: BibliographicDraft) -> None:
    """If the manifestation or the work has no title of its own, it takes the other's title."""
    manifestation, work = draft.manifestation, draft.work
    if not _is_titled(manifestation.titles):
        spare = [title for title in manifestation.titles if not title.kind]
        spare += work.titles[:1] if _is_titled(work.titles) else []
        if chosen := next(iter(spare + manifestation.titles + work.titles), None):
            others = [title for title in manifestation.titles if title != chosen]
            manifestation.titles = [replace(chosen, kind=""), *others]
    if not _has_uniform_title(work) and manifestation.titles:
        work.titles[:0] = [title for title in manifestation.titles if not title.kind]


def _is_titled(found: list[Title]) -> bool:
    return bool(found) and not found[0].kind


def _has_uniform_title(work: Work) -> bool:
    return work.heading is not None and bool(work.heading.parts.title)


def _inherit(contained: Expression, whole: Expression) -> None:
    """Where the whole has one language, or one type of content, every part has it."""
    for aspect in ("language", "content"):
        terms = [term for term in whole.terms if term.aspect == aspect]
        stated = any(term.aspect == aspect for term in contained.terms)
        if len(terms) == 1 and terms[0].code != "mul" and not stated:
            contained.terms += terms
