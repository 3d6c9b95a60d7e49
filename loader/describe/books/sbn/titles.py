"""Reads a work title from its record, with its number and its author, for both books on titles."""

import re

from msgspec import Struct

from operum.headings import fold, work_title
from operum.headings.articles import is_article
from operum.loader.describe.description import Work
from operum.loader.describe.mentions import creator
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import Fact, Heading, HeadingUse
from operum.loader.describe.unimarc.fields import embedded
from operum.marc import NON_SORT_BEGIN, NON_SORT_END, Field, Record, is_sbn_id, normal_number

# A publication's record links to a work in these fields.
LINKS = ("500", "506", "576")
# The next four are fields of the work's own record.
ESTABLISHED = ("230", "231", "240", "241")
VARIANTS = ("430", "431", "440", "441")
MAIN_NAMES = ("500", "510", "520")
NAMES = (*MAIN_NAMES, "501", "502", "511", "512", "521", "522")

# An export may cut the title into subfields. This punctuation joins them again.
_SEPARATORS = {"a": " ; ", "t": " ; ", "e": " : ", "h": ". ", "i": ". "}
# UNIMARC has subfields for medium, number, key and arrangement. In a 231 they hold SBN's codes.
_MUSIC_SEPARATORS = _SEPARATORS | {"r": ", ", "s": ", ", "u": ", ", "w": " ; "}
_WITH_MUSIC_SUBFIELDS = ("230", "240", "500")
_WORDS = re.compile(r"[\w'’ ]+ ")
_WITH_QUALIFIER_SUBFIELDS = ("231", "241", "431", "441", "506", "576")


class SbnTitle(Struct):
    record: Record
    work: Work
    heading: Heading
    number: str
    """This is the number of the work's own record. It is empty if the field gives none."""
    own: bool
    """This is true in the work's own record, and false in a publication's."""

    @classmethod
    def of(cls, record: Record, work: Work, heading: Heading) -> "SbnTitle":
        if heading.use is HeadingUse.ESTABLISHED:
            return cls(record, work, heading, normal_number(record.control("001")), own=True)
        numbers = [one.value for one in work.identifiers if is_sbn_id(one.value)]
        numbers += [normal_number(value) for code, value in heading.subfields if code == "3"]
        return cls(record, work, heading, next(iter(numbers), ""), own=False)

    @property
    def field(self) -> Field:
        """Returns the title's subfields, or SBN's 239, which has the title as it is displayed."""
        whole = self.record.get("239") if self.own else None
        return whole or Field(self.heading.field, self.heading.indicators, self.heading.subfields)

    @property
    def alone(self) -> bool:
        """Says whether the publication links to no other work."""
        return len(self.record.all(*LINKS)) == 1

    @property
    def author(self) -> str | None:
        """Returns an empty string if the work has no author, and None if that is not known."""
        if agent := creator(self.work):
            numbers = [one.value for one in agent.identifiers if is_sbn_id(one.value)]
            return min(numbers, default=fold(agent.label))
        tag = self.heading.field
        if self.own:
            return "" if tag in ("230", "231") and is_whole(self.record) else None
        stated = normal_number(self.field.get("9"))
        if is_sbn_id(stated):
            return stated
        entered_under_title = tag == "500" and self.heading.indicators[1] == "1" and self.alone
        return "" if tag == "506" or entered_under_title else None

    def key(self, heading: Heading) -> str:
        """Returns a key that equal headings of one author share, if there is enough to tell."""
        author = self.author
        if not self.number or author is None or not heading.parts.title:
            return ""
        return f"{heading.book}|{author}|{words(heading)}"

    def names(self) -> list[Field]:
        """Returns the name fields of the work's own record, and any within its heading."""
        within = (one for field in self.record.all(*ESTABLISHED) for one in embedded(field))
        return [*self.record.all(*NAMES), *(one for one in within if one.tag in ("200", "210"))]


def words(heading: Heading) -> str:
    return fold(work_title(heading.parts, heading.style))


def is_whole(record: Record) -> bool:
    """Says whether the record has all its links. SBNMARC gives some records without them."""
    return record.value("SBN", "x") in ("", "whole")


def wording(field: Field) -> str:
    """Returns the title as one string, and leaves its filing marks as they are."""
    text = ""
    separators = _MUSIC_SEPARATORS if field.tag in _WITH_MUSIC_SUBFIELDS else _SEPARATORS
    for code, value in field.subfields:
        if code in separators:
            if text and not text.endswith(separators[code].strip()):
                text += separators[code]
            text = f"{text} {value}".strip()
    return " ".join(text.split())


def title_text(field: Field) -> str:
    """Returns the title that a field holds, without the name that may stand before it."""
    titles = [one for one in embedded(field) if one.tag[:2] == "23"] or [field]
    return plain(titles[-1].get("t") or wording(titles[-1]))


def with_asterisk(field: Field, record: Record) -> str:
    """Returns the title as it was typed into SBN, with an asterisk before the filing word.

    An export has non-sort marks in place of the asterisk, or drops the asterisk.
    """
    text = wording(field)
    if field.tag in _WITH_QUALIFIER_SUBFIELDS and "<" not in text:
        qualifiers = [plain(value).strip("<>(),.;: ") for value in field.all("cdk")]
        if qualifiers:
            text += f" <{' ; '.join(qualifiers)}>"
    before, mark, rest = text.partition(NON_SORT_END)
    if mark and text.startswith(NON_SORT_BEGIN):
        blank = " " if rest.startswith(" ") else ""
        return plain(f"{before}{blank}*{rest.lstrip(' *')}")
    before, mark, rest = text.partition("*")
    # An asterisk that follows punctuation is a second one, and the export has dropped the first.
    after_words = bool(_WORDS.fullmatch(before)) and rest[:1].isalpha()
    has_first = mark and (after_words or is_article(before) or not any(map(str.isalpha, before)))
    if not text or has_first or record.get("SBN"):
        return plain(text)
    return plain(f"*{text}")


def surname(name: str) -> str:
    """Returns the first word of a name, which is all that every export gives alike."""
    return fold(name).partition(" ")[0]


def facts(name: str, values: list[str]) -> list[Fact]:
    """Makes one fact of each value that is not empty."""
    return [Fact(name, text) for value in values if (text := plain(value))]
