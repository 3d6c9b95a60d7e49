"""Maps series, links to other publications, and links to digital copies."""

from operum.loader.describe import values
from operum.loader.describe.description import Citation, Relation
from operum.loader.describe.identifiers import cited_identifier, identifier
from operum.loader.describe.locators import is_about_it
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft, Marc21Draft
from operum.loader.describe.marc21.headings import names_a_work, work_in
from operum.loader.describe.marc21.notes import prose
from operum.loader.describe.marc21.relationships import relationship_in
from operum.loader.describe.marc21.titles import original_title
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.rows import goes_to
from operum.loader.describe.values import Locator
from operum.marc import Field, normal_number
from operum.ontology.aspects import TEXTS
from operum.ontology.terms import Level

# The keys of the next two tables are the second indicator of 780 and of 785.
_EARLIER = {
    "0": "continues",
    "1": "continues-in-part",
    "3": "continues-in-part",
    "4": "merger-of",
    "5": "absorbed",
    "6": "absorbed",
    "7": "separated-from",
}
_LATER = {
    "0": "continued-by",
    "1": "continued-in-part-by",
    "3": "continued-in-part-by",
    "4": "absorbed-by",
    "5": "absorbed-by",
    "6": "split-into",
    "7": "merged-into",
    "8": "continued-by",
}
_BY_INDICATOR = {"772": {"0": "part-of"}, "780": _EARLIER, "785": _LATER}
# If $i names one of these relationships, it is preferred to the one that the tag gives.
_CLOSER = ("reproduction-of", "reproduced-as", "translation-of", "translated-as")
_NUMBERS = {"x": "issn", "y": "coden", "z": "isbn"}
_RELATION = "manifestation: `bf:relation`"


def cited_as(field: Field) -> str:
    """Returns the name, title, edition and imprint as one line."""
    text = ""
    for piece in filter(None, map(label, field.all("abcdst" if field.get("s") else "abcdt"))):
        text = f"{text}{'' if text[-1] in '.?!' else '.'} {piece}" if text else piece
    return text


def citation_in(field: Field, draft: BibliographicDraft) -> Citation | None:
    citation = Citation(cited_as(field))
    for code, value in field.subfields:
        if code == "w":
            _cite_record(citation, value, plain(draft.record.control("003")))
        elif code in _NUMBERS and (number := identifier(_NUMBERS[code], value)):
            citation.identifiers.append(number)
    return citation if citation.label or citation.numbers or citation.identifiers else None


def _cite_record(citation: Citation, text: str, own_agency: str) -> None:
    found = cited_identifier(text, authority=False)
    if not found:
        return
    if found.scheme != "local":
        citation.identifiers.append(found)
    # The cited record may lack the 003 that would show it to be the same agency's.
    if found.scheme in ("local", "sbn") or (own_agency and found.source == own_agency):
        citation.numbers.append(normal_number(found.value))


def Link(tags: str, relationship: str, meaning: str) -> Row[BibliographicDraft]:
    def apply(field: Field, draft: BibliographicDraft) -> None:
        citation = citation_in(field, draft)
        if not citation:
            draft.pass_over(field)
            return
        code, wording = _relationship(field, relationship, draft)
        numbering = ", ".join(filter(None, map(label, field.all("g") or field.all("q"))))
        relation = Relation(code, None, citation, numbering, wording or label(field.get("n")))
        draft.remember(field, relation)
        draft.manifestation.relations.append(relation)
        if code == "translation-of":
            original_title(field.get("t") or field.get("s"), draft)

    return Row(tags, "abcdst gin wxyz", meaning, _RELATION, apply)


def _relationship(field: Field, usual: str, draft: BibliographicDraft) -> tuple[str, str]:
    stated, wording = relationship_in(field)
    if stated in _CLOSER or (stated not in ("", "broader") and usual == "related"):
        return stated, wording
    code = _BY_INDICATOR.get(field.tag, {}).get(field.indicators[1:2], usual)
    if code == "merged-into":
        # The last of these fields names the new title. The others name the titles that merged.
        merger = [one for one in draft.record.all("785") if one.indicators[1:2] == "7"]
        if field in merger[:-1]:
            return "related", wording or "Merged with"
    return code, wording


def _series_statement(field: Field, draft: BibliographicDraft) -> None:
    if text := label(prose(field, "anpvx")):
        draft.manifestation.texts.append(values.Text("series", text))
    else:
        draft.pass_over(field)


def _series(field: Field, draft: BibliographicDraft) -> None:
    if not (label(field.get("a")) if field.tag == "440" else names_a_work(field)):
        draft.pass_over(field)
        return
    work = work_in(field, HeadingUse.SERIES)
    numbers = Field(field.tag, subfields=tuple(one for one in field.subfields if one[0] in "wx"))
    numbering = ", ".join(filter(None, map(label, field.all("v"))))
    draft.remember(field, work)
    relation = Relation("series", work, citation_in(numbers, draft), numbering)
    draft.manifestation.relations.append(relation)


def electronic_location(field: Field, draft: Marc21Draft) -> None:
    addresses = list(filter(None, map(plain, field.all("u"))))
    if not addresses:
        draft.pass_over(field)
        return
    captions = list(dict.fromkeys(filter(None, map(label, field.all("3yz")))))
    draft.at(Level.MANIFESTATION).locators += [
        Locator(
            one, "; ".join(captions), field.indicators[1:2] == "2" or is_about_it(one, captions)
        )
        for one in addresses
    ]


ROWS: list[Row[BibliographicDraft]] = [
    Row("440 490", "anpvx3", "Series statement", goes_to(TEXTS["series"]), _series_statement),
    Row(
        "440 800 810 811 830",
        "abcdnq t… vwx 01",
        "Series as a work, with the number of the volume",
        _RELATION,
        _series,
    ),
    Link("760", "series", "Main series"),
    Link("762", "subseries", "Subseries"),
    Link(
        "765", "translation-of", "Original of a translation. Its title is a title of the work too"
    ),
    Link("767", "translated-as", "Translation"),
    Link("770", "supplement", "Supplement"),
    Link("772", "supplement-to", "What it is a supplement to, or the set that it is part of"),
    Link("773", "part-of", "Host or set"),
    Link("774", "has-part", "Part or volume"),
    Link("775", "other-edition", "Other edition; by $i, a reproduction or translation"),
    Link("776", "other-format", "The same in another format; by $i, a reproduction"),
    Link("777", "issued-with", "Issued with"),
    Link("780", "preceded-by", "Earlier title, related as the second indicator says"),
    Link("785", "succeeded-by", "Later title, related as the second indicator says"),
    Link("786", "data-source", "Source of the data"),
    Link("787", "related", "Other publication, related as $i or $4 says"),
    Row(
        "856",
        "u 3yz",
        "Digital copy; or, by its second indicator or its words, something about the resource, "
        "such as its contents, its cover or a list of the libraries that hold it",
        "manifestation: `bf:electronicLocator`, `bf:supplementaryContent`",
        electronic_location,
    ),
]
