"""Reads voices and instruments from UNIMARC's codes and from SBN's abbreviations."""

import re
from functools import lru_cache

from msgspec.structs import replace

from operum.headings.counts import CountNotation, split_count
from operum.loader.describe.codes import term_for
from operum.loader.describe.punctuation import label
from operum.loader.describe.values import Performer, Scoring, Term
from operum.marc import Field
from operum.ontology.codelists import code_list

# A number after the code is the number of the part, and not a count.
_PART_NUMBER = r"[0-9]*|[IV]{2,3}"
_SBN_TERM = re.compile(rf"(?P<code>.+?)\.?(?:{_PART_NUMBER})(?P<solo> ?-?solo)?(?: ?\(.*)?")
_OUTSIDE_BRACKETS = re.compile(r"[,;](?![^(]*\))")


@lru_cache(maxsize=10_000)
def sbn_scoring(text: str) -> Scoring | None:
    text = label(text)
    performers: list[Performer] = []
    for piece in _OUTSIDE_BRACKETS.split(text):
        counted = split_count(piece.strip(), CountNotation.FIGURES_BEFORE)
        if found := _SBN_TERM.fullmatch(counted.name):
            code, solo = found.groups()
            # The name of a role may stand before the code, as in `Eurilla-S`.
            codes = (code, code.rpartition("-")[2])
            medium = next(filter(None, (term_for("medium", one, "sbn") for one in codes)), None)
            if medium:
                performers.append(Performer(medium, int(counted.count or 1), bool(solo)))
    return Scoring(text, _merged(performers)) if text else None


def scoring_in(field: Field) -> Scoring | None:
    """SBN's 128 and 928 have the summary in $b and the details in $c."""
    summary, detailed = sbn_scoring(field.get("b")), sbn_scoring(field.get("c"))
    if summary and detailed and summary.text != detailed.text:
        return replace(detailed, summary=summary.text)
    return detailed or summary


def coded_scoring(field: Field) -> Scoring | None:
    """145 and 146 give a count and then a code; the older 128 has MARC 21's codes, then a count."""
    performers = []
    for code, value in field.subfields:
        if field.tag == "128" and code in "bc":
            medium, count, solo = term_for("medium", value[:2], "marc21"), value[2:4], code == "c"
        elif field.tag != "128" and code in ("bcd" if field.tag == "145" else "bcdef"):
            medium, count = term_for("medium", value[2:5], "unimarc"), value[:2]
            solo = code == "b" and (field.tag == "146" or value[7:8] == "a")
        else:
            continue
        if medium:
            number = int(count) if count.isascii() and count.isdigit() else 0
            performers.append(Performer(medium, number, solo))
    merged = _merged(performers)
    return Scoring(", ".join(map(_in_words, merged)), merged) if merged else None


def _merged(performers: list[Performer]) -> tuple[Performer, ...]:
    counts: dict[tuple[Term, bool], int] = {}
    for one in performers:
        counts[one.medium, one.solo] = counts.get((one.medium, one.solo), 0) + one.count
    return tuple(Performer(medium, count, solo) for (medium, solo), count in counts.items())


def _in_words(performer: Performer) -> str:
    concept = code_list("medium").get(performer.medium.code)
    name = concept.label if concept else performer.medium.code
    return f"{name} ({performer.count})" if performer.count > 1 else name
