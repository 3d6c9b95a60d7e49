"""Maps the form, the numbers, the key and the incipits of a piece of music."""

import re

from operum.headings import Style, parse_subfields
from operum.loader.describe.codes import term_for
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.rows import Coded
from operum.loader.describe.values import Identifier, Incipit
from operum.marc import Field

_NUMBER_SIGN = re.compile(r"(?:no|nr|n)\b\.? ?", re.IGNORECASE)


def music_numbers(field: Field) -> list[Identifier]:
    """Returns the numbers of a 383, spelt as they would be if they came from a uniform title."""
    found = []
    for code, raw in field.subfields:
        text = label(raw)
        if code == "a":
            found.append(("serial-number", _NUMBER_SIGN.sub("", text, count=1)))
        elif code == "b":
            parts = parse_subfields((("a", "Work,"), ("n", text)), Style.AACR2)
            found.append(("opus", parts.opus or text))
        elif code == "c":
            found.append(("thematic", text))
    return [Identifier(scheme, value) for scheme, value in found if value]


def _numbers(field: Field, draft: BibliographicDraft) -> None:
    draft.work.identifiers += music_numbers(field)


def _key(field: Field, draft: BibliographicDraft) -> None:
    transposed = field.indicators[:1] == "1"
    if term := term_for("key" if transposed else "key of work", field.get("a")):
        entity = draft.expression if transposed else draft.work
        entity.terms.append(term)


def _incipit(field: Field, draft: BibliographicDraft) -> None:
    key = plain(field.get("r"))
    # The notation is a code in which every character counts. Only Plaine & Easie Code is read.
    coded = field.get("2").strip() in ("", "pe")
    incipit = Incipit(
        number=".".join(filter(None, (label(field.get(code)) for code in "abc"))),
        caption="; ".join(filter(None, map(label, field.all("de")))),
        voice=label(field.get("m")),
        words="; ".join(filter(None, map(label, field.all("t")))),
        clef=plain(field.get("g")),
        key_signature=plain(field.get("n")),
        time_signature=plain(field.get("o")),
        notes=plain(field.get("p")) if coded else "",
        key=term_for("key", key, "rism") or term_for("key", key),
    )
    if incipit.notes or incipit.words or incipit.caption:
        draft.expression.incipits.append(incipit)
    else:
        draft.pass_over(field)


ROWS: list[Row[BibliographicDraft]] = [
    Row("031", "abcdegmnoprt", "Incipit", "expression: `op:incipit`", _incipit),
    Coded("047", "a", "musical form", column="marc21"),
    Coded("348", "a", "music format"),
    Row("383", "abc", "Serial, opus and thematic number", "work: `bf:identifiedBy`", _numbers),
    Row("384", "a", "Key", "work: `op:key`; if transposed, expression: `bf:keyMode`", _key),
]
