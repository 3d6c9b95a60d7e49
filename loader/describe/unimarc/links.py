"""Maps the links to other publications in UNIMARC's 4XX block."""

from operum.loader.describe.description import Citation, Relation, Work
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.fields import is_original_script
from operum.loader.describe.unimarc.hierarchy import points_up
from operum.loader.describe.unimarc.linked import LinkedPublication, linked
from operum.loader.describe.unimarc.origin import control_numbers, record_id
from operum.loader.describe.unimarc.sbn_links import code_of, nature_of
from operum.loader.describe.unimarc.titles import title_of
from operum.marc import Field
from operum.ontology.codelists import code_list

_NATURES = {"423": "T", "454": "B"}
# The tag of a 46X does not say which way it points, so its code follows from the relationship.
_LEVEL_CODES = {"part-of": "1", "has-part": "51"}


def _relate(
    relationship: str, field: Field, link: LinkedPublication, draft: UnimarcBibliographicDraft
) -> Relation | None:
    title = title_of(link.title, "")
    # A volume with no collective title has an $a for each of its works.
    further = (label(text) for code, text in link.title[1:] if code == "a")
    words = " ; ".join(filter(None, (title.label if title else "", *further)))
    if words and (responsibility := label(link.responsibility)):
        words += f" / {responsibility}"
    citation = Citation(words, control_numbers(link.number, draft.origin), link.identifiers)
    if not (words or citation.numbers or citation.identifiers):
        draft.pass_over(field)
        return None
    relation = Relation(relationship, citation=citation, numbering=label(link.volume))
    if draft.sbn_links:
        stated = draft.sbn_links.stated(link.number, field).target.nature
        citation.nature = nature_of(stated or _NATURES.get(field.tag, ""))
        code = _LEVEL_CODES.get(relationship, "") if "461" <= field.tag <= "464" else ""
        draft.sbn_links.qualify_relation(
            relation, link.number, field, code or code_of("field", field.tag)
        )
    draft.manifestation.relations.append(relation)
    return relation


def Link(tags: str, meaning: str, relationship: str) -> Row[UnimarcBibliographicDraft]:
    def apply(field: Field, draft: UnimarcBibliographicDraft) -> None:
        _relate(relationship, field, linked(field), draft)

    return Row(tags, _SUBFIELDS, meaning, _goes_to(relationship), apply)


def _goes_to(relationship: str) -> str:
    concept = code_list("relationship").get(relationship)
    assert concept, relationship
    return f"{concept.columns['level']}: `bf:relation` ({concept.label})"


def _series(field: Field, draft: UnimarcBibliographicDraft) -> None:
    link = linked(field)
    relation = _relate("series", field, link, draft)
    title = title_of(link.title, draft.language)
    if relation and title:
        number = record_id(link.number, draft.origin)
        relation.entity = series = Work(titles=[title], identifiers=[number] if number else [])
        for repeat in draft.repeats_of(field):
            original = is_original_script(repeat)
            if found := title_of(linked(repeat).title, "", "variant", original=original):
                series.titles.append(found)


def _level(field: Field, draft: UnimarcBibliographicDraft) -> None:
    link = linked(field)
    _relate("part-of" if points_up(field, link, draft) else "has-part", field, link, draft)


def _issued_with(field: Field, draft: UnimarcBibliographicDraft) -> None:
    _relate("has-part" if draft.sbn else "issued-with", field, linked(field), draft)


def _original(field: Field, draft: UnimarcBibliographicDraft) -> None:
    link = linked(field)
    _relate("translation-of", field, link, draft)
    # Beside a work title, SBN's link names an intermediate translation and not the original.
    if draft.sbn and draft.record.all("500", "506", "576"):
        return
    if title := title_of(link.title, draft.record.value("101", "c"), "original"):
        draft.work.titles.append(title)


def _merged(field: Field, draft: UnimarcBibliographicDraft) -> None:
    """The last 447 is the serial that was formed; those before it are the partners."""
    formed = field is draft.record.all("447")[-1]
    _relate("merged-into" if formed else "related", field, linked(field), draft)


_SUBFIELDS = "0 t o h i f v x y, or the fields embedded after $1"

ROWS = [
    Row("410", _SUBFIELDS, "Series", _goes_to("series"), _series),
    Link("411", "Subseries", "subseries"),
    Link("412", "Source of an excerpt or offprint", "part-of"),
    Link("413", "Excerpt or offprint", "has-part"),
    Link("421", "Supplement", "supplement"),
    Link("422", "Parent of a supplement", "supplement-to"),
    Row(
        "423",
        _SUBFIELDS,
        "Issued with; in SBN, a further title that the publication contains",
        _goes_to("issued-with"),
        _issued_with,
    ),
    Link("424 425 470 488", "Update, item reviewed or other related work", "related"),
    Link("430 432", "Continues or supersedes", "continues"),
    Link("431 433", "Continues or supersedes in part", "continues-in-part"),
    Link("434 435", "Absorbed", "absorbed"),
    Link("436", "Formed by the merger of", "merger-of"),
    Link("437", "Separated from", "separated-from"),
    Link("440 442 448", "Continued or superseded by, or changed back to", "continued-by"),
    Link("441 443", "Continued or superseded in part by", "continued-in-part-by"),
    Link("444 445", "Absorbed by", "absorbed-by"),
    Link("446", "Split into", "split-into"),
    Row("447", _SUBFIELDS, "Merged with … to form", _goes_to("merged-into"), _merged),
    Link("451", "Other edition in the same medium", "other-edition"),
    Link("452", "Other edition in another medium", "other-format"),
    Link("453", "Translated as", "translated-as"),
    Row(
        "454",
        _SUBFIELDS,
        "Translation of. In SBN, beside a work title, the translation that this was made from",
        _goes_to("translation-of") + "; work: `bf:VariantTitle`",
        _original,
    ),
    Link("455", "Reproduction of", "reproduction-of"),
    Link("456", "Reproduced as", "reproduced-as"),
    Row("461", _SUBFIELDS, "Set or host", _goes_to("part-of"), _level),
    Row(
        "462 463",
        _SUBFIELDS,
        "Subset or piece: above an analytic or a numbered volume, below a set",
        "manifestation: `bf:relation` (part of, or contains)",
        _level,
    ),
    Row("464", _SUBFIELDS, "Analytic", _goes_to("has-part"), _level),
    Link("481 482", "Bound with", "issued-with"),
]
