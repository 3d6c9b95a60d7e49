"""Reads the description of a graphic area by area, with the values that its words stand for."""

import re
from collections.abc import Iterator

from operum.headings.articles import article_length, certain_article_length
from operum.headings.graphics.dates import parse_date
from operum.headings.graphics.physical import parse_dimensions
from operum.headings.graphics.publication import own_brackets, parse_publication
from operum.headings.graphics.titles import split_sequence
from operum.loader.describe.books.graphics.codes import Values, field_facts
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import FieldFacts
from operum.loader.describe.unimarc.fields import embedded
from operum.loader.describe.unimarc.marks import tidy
from operum.marc import NON_SORT_END, Field, Record

_PUNCTUATION_BEFORE = {"a": " ; ", "c": ". ", "d": " = ", "e": " : ", "h": ". ", "i": ". "}
_SEPARATORS = " ,:;/="
_ACRONYM = re.compile(r"(?:[^\W\d_]\.? ?){2,8}")
_WORD = re.compile(r"[^\W\d_]+")
_LINKING_WORD = re.compile(
    r"a|al|and|da|de|dei|degli|del(?:l[aeo]?)?|di|e|ed|et|for|fra|i|il|in|l|l[aeo]|of|per|the|tra"
)
_OTHER_AREAS = ("205", "206", "207", "208", "225", "230")
_GENERAL_NOTES = ("300", "303", "304", "305", "306", "307", "308", "321")
# This many characters are enough to show the first words of an abstract.
_OPENING_LENGTH = 60


def facts(record: Record, *, keeps_asterisk: bool) -> Values:
    """`keeps_asterisk` is true of SBNMARC, which keeps an asterisk at the start of a title."""
    if title := record.get("200"):
        yield from _title(title, record, keeps_asterisk)
    for field in record.all("210"):
        yield from _publication(tidy(field, sbn=True))
    for field in record.all("215"):
        yield from _physical(field)
    yield "abstractOpening", plain(record.value("330", "a"))[:_OPENING_LENGTH]
    yield from _linked_sizes(record)


def fields(record: Record) -> Iterator[FieldFacts]:
    for field in record.all(*_OTHER_AREAS):
        yield field_facts(field.tag, plain(field.get("a")), [("otherArea", field.tag)])
    for field in record.all(*_GENERAL_NOTES):
        for note in map(plain, field.all("a")):
            yield field_facts(field.tag, note, [("generalNote", note)])


def opening_article(title: str, record: Record) -> int:
    """Returns the length of the opening article. A title that the cataloguer devised is Italian."""
    language = record.value("101", "a").strip().lower()
    if language == "abs" or title.startswith("["):
        language = "ita"
    return article_length(title, language) or certain_article_length(title)


def _title(field: Field, record: Record, keeps_asterisk: bool) -> Values:
    wording = _wording(field)
    proper, _, other = wording.partition(" : ")
    if proper and not keeps_asterisk and "*" not in proper:
        # An export drops the asterisk if only punctuation comes before it.
        wording = re.sub(r"^[\[. ]*", r"\g<0>*", wording)
    yield "titleWording", wording
    before, star, filed = wording.partition(" : ")[0].partition("*")
    if star and not _WORD.search(before):
        if "[" in before:
            filed = f"[{filed}"
        yield "filingArticle", filed[: opening_article(filed, record)].strip("[ ")
    initials = proper.replace("*", "")
    if _ACRONYM.fullmatch(initials):
        yield "titleInitials", "".join(_WORD.findall(initials)).upper()
    all_words = _WORD.findall(other.partition(" : ")[0].lower())
    main_words = [word for word in all_words if not _LINKING_WORD.fullmatch(word)]
    for words in (all_words, main_words):
        yield "otherTitleInitials", "".join(word[0] for word in words).upper()


def _wording(field: Field) -> str:
    """Returns the titles and other title information as SBN shows them.

    An asterisk stands in place of the non-sort marks. The result is empty if the field does not
    begin with a title.
    """
    wording = ""
    for code, value in field.subfields:
        if code in "fg" and not wording:
            return ""
        if code not in _PUNCTUATION_BEFORE:
            continue
        text = plain(value.replace(NON_SORT_END, "*"))
        if NON_SORT_END in value:
            # The title may have had both the marks and an asterisk.
            text = text.replace("**", "*", 1)
        text = f" {text} ".partition(" / ")[0].strip(_SEPARATORS)
        if not wording and (code != "a" or not text):
            return ""
        if wording:
            wording += _PUNCTUATION_BEFORE[code]
        wording += text
    return split_sequence(wording)[1]


def _publication(field: Field) -> Values:
    if len(field.subfields) == 1 and field.get("a"):
        field = _in_subfields(field)
    codes = [code for code, _ in field.subfields]
    texts = own_brackets(plain(text).strip(_SEPARATORS) for _, text in field.subfields)
    field = Field(field.tag, subfields=tuple(zip(codes, texts, strict=True)))
    yield from (("placeStatement", place) for place in field.all("a"))
    yield from (("publisherStatement", name) for name in field.all("c"))
    yield from (("printingPlace", place.lstrip("( ")) for place in field.all("e"))
    yield from (("printerStatement", name.rstrip(") ")) for name in field.all("g"))
    date = ", ".join(field.all("d")) or field.get("h").strip("() ")
    yield "dateStatement", date
    if dates := parse_date(date):
        yield "statedDateType", dates.date_type.lower()
        yield "statedEarliestYear", dates.first
        yield "statedLatestYear", None if dates.open_ended else dates.second or dates.first


def _in_subfields(field: Field) -> Field:
    """Divides area 4 into subfields. Older records have the whole area in $a."""
    area = parse_publication(plain(field.get("a")))
    subfields = [
        (code, text)
        for statement in area.statements
        for code, texts in (("a", statement.places), ("c", statement.names))
        for text in texts
    ]
    subfields.append(("d", area.date))
    if printing := area.printing:
        subfields += [("e", printing.place), ("g", printing.name), ("h", printing.date)]
    return Field(field.tag, subfields=tuple(one for one in subfields if one[1]))


def _physical(field: Field) -> Values:
    described, _, size = plain(field.get("a")).partition(" ; ")
    extent, _, details = described.partition(" : ")
    yield "extentStatement", extent.strip(_SEPARATORS)
    yield "detailsStatement", (details or plain(", ".join(field.all("c")))).strip(_SEPARATORS)
    for text in field.all("d") or [size]:
        yield "recordedDimensions", plain(text).strip(_SEPARATORS)
        yield "longerSide", _longer_side(text)


def _longer_side(text: str) -> int | None:
    dimensions = parse_dimensions(text)
    return max(dimensions.millimetres, default=None) if dimensions else None


def _linked_sizes(record: Record) -> Values:
    """A link may repeat the physical description of the record that it leads to."""
    if record.leader[7] == "a":
        # In a component, these fields lead to the host and not to a set or its member.
        return
    for field in record.all("461", "463"):
        own, *inner = embedded(field)
        sizes = [*own.all("p"), *(" ".join(one.all("ad")) for one in inner if one.tag == "215")]
        name = "setLongerSide" if field.tag == "461" else "memberLongerSide"
        yield from ((name, _longer_side(size)) for size in sizes)
