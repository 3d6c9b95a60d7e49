"""Reads a record's links to other titles, and writes them in SBN's notation, such as M1C.

The notation has three parts: the nature of the record that the link starts from, the code of the
link, and the nature of the record that it leads to.
"""

from msgspec import Struct

from operum.loader.describe.books.sbn.titles import LINKS, VARIANTS, title_text
from operum.loader.describe.punctuation import plain
from operum.loader.describe.unimarc.fields import embedded
from operum.marc import Field, Record, is_sbn_id, normal_number

# For each tag of a publication's record: the link's code, and the nature that it usually leads to.
TITLE_LINKS = {
    "410": ("1", "C"),
    "411": ("51", "C"),
    "421": ("2", "M"),
    "422": ("2", "M"),
    "423": ("3", "T"),
    "430": ("4", "M"),
    "431": ("43", "M"),
    "434": ("41", "M"),
    "440": ("5", "M"),
    "447": ("42", "M"),
    "451": ("7", "M"),
    "454": ("6", "B"),
    "461": ("1", "M"),
    "462": ("1", "M"),
    "463": ("51", "M"),
    "464": ("51", "N"),
    "510": ("8", "P"),
    "517": ("8", "D"),
    "532": ("8", "D"),
}
SERIES = "410"
LEVELS = ("461", "462", "463")
"""These fields link the levels of a set, or a component to its host."""
WORK_NATURE = "A"

_RELATED_WORKS = ("530", "531", "540", "541")
# Position 2 of $5 says how two works are related.
_CODES_BETWEEN_WORKS = {"e": "1", "f": "2", "h": "4", "g": "10"}
_KINDS_OF_TITLE = ("", "document", "title", "TU", "UM")
_NOT_A_TITLE = "-"


class TitleLink(Struct):
    tag: str
    code: str
    notation: str
    """This is empty if the nature of either end is not known."""
    number: str
    """This is the number of the record that the link leads to."""
    title: str
    subtypes: list[str] = []


def title_links(record: Record, nature: str) -> list[TitleLink]:
    """Returns the links that start from a record of this nature."""
    if record.get("SBN"):
        # A first indicator of 1 marks a link that starts from another record.
        own = (one for one in record.all("LNK") if one.indicators[0] != "1" and one.get("c"))
        return [_from_sbnmarc(field, nature) for field in own]
    if nature == WORK_NATURE:
        fields = record.all(*_RELATED_WORKS, *VARIANTS)
        return [_to_work_or_variant(field, record, nature) for field in fields]
    return [
        *(_to_work_or_variant(field, record, nature) for field in record.all(*LINKS)),
        *(_to_other_title(field, nature) for field in record.all(*TITLE_LINKS)),
    ]


def notation(start: str, tag: str, code: str, end: str) -> str:
    """Returns an empty string if the nature of either end is not known."""
    if not start or not end:
        return ""
    if start == "N" and tag in LEVELS:
        # SBN's link runs from the host to the component, whichever of the two records shows it.
        return f"{end}51N"
    return f"{start}{code}{end}"


def _from_sbnmarc(field: Field, start: str) -> TitleLink:
    end = field.get("n")
    if not end and field.get("e") not in _KINDS_OF_TITLE:
        end = _NOT_A_TITLE
    link_type, code = field.get("a")[:3], field.get("c")
    return TitleLink(
        field.get("g") or link_type,
        code,
        notation(start, link_type, code, end),
        normal_number(field.get("3")),
        plain(field.get("h")),
        field.all("b"),
    )


def _to_work_or_variant(field: Field, record: Record, start: str) -> TitleLink:
    """An export gives no natures, but a number may be plainly a name's, or the record's own."""
    if start != WORK_NATURE:
        code, end = "9", WORK_NATURE
    elif field.tag in VARIANTS:
        code, end = "8", "V"
    else:
        code, end = _CODES_BETWEEN_WORKS.get(field.get("5")[2:3], ""), WORK_NATURE
    number = normal_number(field.get("3"))
    # If the title stands under a name, the number may rightly be that name's.
    under_a_name = field.all("t1")
    if number and number == normal_number(record.control("001")):
        end = start
    elif is_sbn_id(number) and number[3] == "V" and not under_a_name:
        end = _NOT_A_TITLE
    written = notation(start, field.tag, code, end)
    return TitleLink(field.tag, code, written, number, title_text(field))


def _to_other_title(field: Field, start: str) -> TitleLink:
    code, end = TITLE_LINKS[field.tag]
    own, *inner = embedded(field)
    # In a link without embedded fields, $0 is the number of the record, and $3 that of its author.
    numbers = [one.data for one in inner if one.tag == "001"] + own.all("0")
    titles = [one.get("a") for one in inner if one.tag == "200"]
    return TitleLink(
        field.tag,
        code,
        notation(start, field.tag, code, end),
        normal_number(numbers[0]) if numbers else "",
        plain(titles[0] if titles else own.get("t") or own.get("a")),
    )
