"""Finds the non-sort marks that are written with ordinary characters, by where they stand."""

import re

from msgspec.structs import replace

from operum.marc.identity import is_sbn_id
from operum.marc.record import NON_SORT_BEGIN, NON_SORT_END, Dialect, Field, Record

_MARKED = rf"{NON_SORT_BEGIN}\1{NON_SORT_END}"
_MARC21_HEADINGS = re.compile("1[013].|24.|4[49]0|6[0-3].|7..|8[0-3].")
_UNIMARC_HEADINGS = re.compile("036|2..|327|[4-7]..|9[02].")
# In the middle of a title the same characters serve as quotation marks: Il <<caso>> Moro.
_ANGLES = re.compile(r"^<<([^<>]{1,80})>>")
_ANGLES_WITHIN = re.compile(r"<<([^<>]{0,30}[ '’])>>(?=\S)")
# This matches ESC H and ESC I where the ESC was lost, as in HLa Ireazione. What follows the H must
# not look like the rest of a word, so that HAMLET IN LOVE, HIV Infection and H1N1 Influenza are
# left alone.
_BARE = re.compile(
    r"""(?:^|(?<=[.:;=/]\ ))H(
        (?: ["'(\[\\]* (?: [A-Z](?:[a-z]|\.\ |\ ?') | \d++(?![A-Za-z]) ) [^\x98\x9c]{0,60}?
          | ["(\[]* (?: I|A|IL|LO|LA|LE|GLI|UN|UNA|LES|THE ) (?=\ I.?[a-z])
          | (?=')
        ) \ ?(?:(?<=')|[ '])
    )I(?=\S)(?![lL]\ I)""",
    re.VERBOSE,
)
# The Bibliothèque nationale de France puts a bar before the first word that files.
_BAR = re.compile(r"^([^|]{0,80}[ '’\[\"(.])\|(?=[^\s|][^|]*$)")


def mark_non_sort(fields: list[Field], dialect: Dialect, text: str) -> None:
    """`text` is all of the record's text, so that one quick test can skip most records."""
    if "<<" in text:
        headings = _UNIMARC_HEADINGS if dialect is Dialect.UNIMARC else _MARC21_HEADINGS
        _respell(fields, headings, _ANGLES)
        _respell(fields, headings, _ANGLES_WITHIN)
    if dialect is not Dialect.UNIMARC:
        return
    number = Record("", tuple(fields)).control("001")
    if is_sbn_id(number) and NON_SORT_BEGIN not in text:
        _respell(fields, _UNIMARC_HEADINGS, _BARE)
    elif number.startswith("FRBNF"):
        _respell(fields, _UNIMARC_HEADINGS, _BAR)


def _respell(fields: list[Field], tags: re.Pattern[str], spelling: re.Pattern[str]) -> None:
    for index, field in enumerate(fields):
        if tags.fullmatch(field.tag) and any(spelling.search(v) for _, v in field.subfields):
            subfields = tuple((c, spelling.sub(_MARKED, v)) for c, v in field.subfields)
            fields[index] = replace(field, subfields=subfields)
