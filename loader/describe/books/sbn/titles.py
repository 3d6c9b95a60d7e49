"""A work title in its record: its wording, its number and its authors, under either book."""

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

LINKS = ("500", "506", "576")
ESTABLISHED = ("230", "231", "240", "241")
MAIN_NAMES = ("500", "510", "520")
"""In the work's own record, as are the next."""
NAMES = (*MAIN_NAMES, "501", "502", "511", "512", "521", "522")

# An export may have cut the one string at its ISBD punctuation.
_JOINTS = {"a": " ; ", "t": " ; ", "e": " : ", "h": ". ", "i": ". "}
# UNIMARC's own subfields for medium, number, key and arrangement. In a 231 they hold SBN's codes.
_MUSIC_JOINTS = _JOINTS | {"r": ", ", "s": ", ", "u": ", ", "w": " ; "}
_WITH_MUSIC_SUBFIELDS = ("230", "240", "500")
_WORDS = re.compile(r"[\w'’ ]+ ")
_WITH_QUALIFIER_SUBFIELDS = ("231", "241", "431", "441", "506", "576")


class SbnTitle(Struct):
    record: Record
    work: Work
    heading: Heading
    number: str
    """Of the work's own record; empty if the field gives none."""
    own: bool
    """Whether this is the work's own record, and not a publication's."""

    @classmethod
    def of(cls, record: Record, work: Work, heading: Heading) -> "SbnTitle":
        if heading.use is HeadingUse.ESTABLISHED:
            return cls(record, work, heading, normal_number(record.control("001")), own=True)
        numbers = [one.value for one in work.identifiers if is_sbn_id(one.value)]
        numbers += [normal_number(value) for code, value in heading.subfields if code == "3"]
        return cls(record, work, heading, next(iter(numbers), ""), own=False)

    @property
    def field(self) -> Field:
        """The title's own subfields. SBN's 239 has the whole of a title as cataloguers see it."""
        whole = self.record.get("239") if self.own else None
        return whole or Field(self.heading.field, self.heading.indicators, self.heading.subfields)

    @property
    def alone(self) -> bool:
        return len(self.record.all(*LINKS)) == 1

    @property
    def author(self) -> str | None:
        """Empty for a work that has none; None where the record does not tell."""
        if agent := creator(self.work):
            numbers = [one.value for one in agent.identifiers if is_sbn_id(one.value)]
            return min(numbers, default=fold(agent.label))
        tag = self.heading.field
        if self.own:
            return "" if tag in ("230", "231") and is_whole(self.record) else None
        stated = normal_number(self.field.get("9"))
        if is_sbn_id(stated):
            return stated
        unentered = tag == "500" and self.heading.indicators[1] == "1" and self.alone
        return "" if tag == "506" or unentered else None

    def key(self, heading: Heading) -> str:
        """Equal for equal headings of one author; empty if there is nothing to compare."""
        author = self.author
        if not self.number or author is None or not heading.parts.title:
            return ""
        return f"{heading.book}|{author}|{words(heading)}"

    def names(self) -> list[Field]:
        """The name fields of the work's own record, those within its heading among them."""
        within = (one for field in self.record.all(*ESTABLISHED) for one in embedded(field))
        return [*self.record.all(*NAMES), *(one for one in within if one.tag in ("200", "210"))]


def words(heading: Heading) -> str:
    return fold(work_title(heading.parts, heading.style))


def is_whole(record: Record) -> bool:
    """SBNMARC gives some records without their links."""
    return record.value("SBN", "x") in ("", "whole")


def wording(field: Field) -> str:
    """The title as one string, with its filing marks as they are."""
    text = ""
    joints = _MUSIC_JOINTS if field.tag in _WITH_MUSIC_SUBFIELDS else _JOINTS
    for code, value in field.subfields:
        if code in joints:
            if text and not text.endswith(joints[code].strip()):
                text += joints[code]
            text = f"{text} {value}".strip()
    return " ".join(text.split())


def with_asterisk(field: Field, record: Record) -> str:
    """The title as typed into SBN. An export has non-sort marks for the asterisk, or drops it."""
    text = wording(field)
    if field.tag in _WITH_QUALIFIER_SUBFIELDS and "<" not in text:
        qualifiers = [plain(value).strip("<>(),.;: ") for value in field.all("cdk")]
        text += f" <{' ; '.join(qualifiers)}>" if qualifiers else ""
    before, mark, rest = text.partition(NON_SORT_END)
    if mark and text.startswith(NON_SORT_BEGIN):
        return plain(f"{before}{' ' * rest.startswith(' ')}*{rest.lstrip(' *')}")
    before, mark, rest = text.partition("*")
    # After a mark of punctuation it is a second asterisk, and the export has dropped the first.
    skipping = bool(_WORDS.fullmatch(before)) and rest[:1].isalpha()
    typed = mark and (skipping or is_article(before) or not any(map(str.isalpha, before)))
    return plain(text if not text or typed or record.get("SBN") else f"*{text}")


def surname(name: str) -> str:
    """Exports give a name whole, in parts, or with its dates; its first word is always there."""
    return fold(name).partition(" ")[0]


def facts(name: str, values: list[str]) -> list[Fact]:
    return [Fact(name, text) for value in values if (text := plain(value))]
