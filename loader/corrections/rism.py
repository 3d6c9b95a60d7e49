"""Proposes corrections to RISM's standardised title."""

import re
from collections.abc import Callable
from itertools import chain, groupby

from msgspec.structs import replace

from operum.headings import fold
from operum.headings.score_order import rism_order
from operum.loader.corrections.correction import Correction
from operum.loader.describe.books.rism.facts import member_count
from operum.loader.describe.books.rism.scoring import ScoringElement, elements_of, tally
from operum.loader.describe.books.rism.terms import term_of
from operum.loader.describe.books.rism.title import (
    divine_names,
    generic,
    number_of,
    without_repetitions,
)
from operum.marc import Field, Record
from operum.ontology.codelists import code_list

# A rewrite returns a subfield's new text. If it has no proposal, it returns the same text or None.
_Rewrite = Callable[[str, Record], str | None]

_DOUBT = re.compile(r" ?[(\[]\?[)\]]$")
_ENCLOSED = re.compile(r"[(\[]([^()\[\]]+)[)\]](\??)")
_SUPPLIED_LETTERS = re.compile(r"(?<=\w)\[(\w+)\]|\[(\w+)\](?=\w)")
_NO_TITLE = ("without title", "no title", "untitled", "ohne titel", "senza titolo")
_ARRANGED = ("arr", "bearb", "riduz", "reduc", "trascr", "transcr")
_SUBHEADINGS = {
    "Excerpts": ("excerpt", "extra", "estratt", "selection", "selezion", "auszug"),
    "Fragments": ("fragment", "framment"),
    "Sketches": ("sketch", "schizz", "skizz", "esquisse"),
}


def _in(code: str, rewrite: _Rewrite, *, safe: bool = False) -> Correction:
    def mend(field: Field, record: Record) -> Field | None:
        subfields = tuple(
            (found, rewrite(text.strip(), record) or text) if found == code else (found, text)
            for found, text in field.subfields
        )
        return replace(field, subfields=subfields) if subfields != field.subfields else None

    return Correction(mend, safe)


def _without(code: str) -> Correction:
    """Removes a subfield. This is never safe, as it throws away what a cataloguer found out."""

    def mend(field: Field, _: Record) -> Field:
        return replace(field, subfields=tuple(one for one in field.subfields if one[0] != code))

    return Correction(mend)


def _unbracketed(title: str, _: Record) -> str | None:
    """Whether an addition in brackets is part of the title is for the cataloguer to say."""
    title = _SUPPLIED_LETTERS.sub(r"\1\2", _DOUBT.sub("?", title))
    if enclosed := _ENCLOSED.fullmatch(title):
        title = enclosed[1].strip() + enclosed[2]
    return None if re.search(r"[()\[\]]", title) or fold(title) in _NO_TITLE else title


def _divine_capitals(title: str, _: Record) -> str:
    for word in divine_names(title):
        title = title[: word.start()] + word[0][0].upper() + title[word.start() + 1 :]
    return title


def _plain_incipit(title: str, _: Record) -> str:
    return " ".join(re.sub(r"[,;:!.]|\?(?!$)", " ", without_repetitions(title)).split())


def _english_plural(title: str, _: Record) -> str | None:
    found = generic(title)
    return title.replace(found.words, found.genre) if found else None


def _count_and_genre(title: str, record: Record) -> str | None:
    found = generic(title)
    if not found:
        return None
    count = number_of(found.numeral) or member_count(record)
    return f"{count} {found.genre}" if count else None


def _recounted(title: str, record: Record) -> str | None:
    """`8 Masses and 3 Motets` needs a new genre too."""
    if len(re.findall("[0-9]+", title)) > 1:
        return None
    return re.sub("[0-9]+", str(member_count(record)), title)


def _items(title: str, record: Record) -> str | None:
    count = member_count(record) or number_of(title.partition(" ")[0])
    return f"{count} Items" if count else None


def _arrangement(mark: str, _: Record) -> str | None:
    return "Arr" if fold(mark).startswith(_ARRANGED) else None


def _subheading(term: str, _: Record) -> str | None:
    word = fold(term)
    found = (name for name, stems in _SUBHEADINGS.items() if word.startswith(stems))
    return None if " " in word else next(found, None)


def _key_code(key: str, _: Record) -> str | None:
    if spelt := re.fullmatch(r"([A-Ga-g])(?:([b♭])|[x#♯])", key):
        return f"{spelt[1]}|{'b' if spelt[2] else 'x'}"
    found = code_list("key").find(key)
    return found.columns["rism"] if found else None


def _chamber_group(scoring: str, _: Record) -> str | None:
    elements = elements_of(scoring)
    if "?" in scoring or any(one.aside for one in elements):
        return None
    group = code_list("rism-chamber-group").by("tally", tally(elements))
    return group.columns["rism"] if group else None


def _scoring(
    rewrite: Callable[[list[ScoringElement]], list[str] | None], *, safe: bool
) -> Correction:
    """A chamber group gets its fixed wording at once, or one finding would give way to another."""

    def rewritten(scoring: str, record: Record) -> str | None:
        elements = elements_of(scoring)
        if any(one.separator == "or" for one in elements):
            return None
        return _chamber_group(scoring, record) or ", ".join(rewrite(elements) or ())

    return _in("m", rewritten, safe=safe)


def _as_written(elements: list[ScoringElement]) -> list[str] | None:
    """Semicolons beside commas group the parts, and commas alone would lose that."""
    if {",", ";"} <= {one.separator for one in elements}:
        return None
    return [one.text for one in elements] if all(one.term.family for one in elements) else None


def _abbreviated(elements: list[ScoringElement]) -> list[str]:
    return [one.text.replace(one.term.written, one.term.standard, 1) for one in elements]


def _ordered(elements: list[ScoringElement]) -> list[str] | None:
    if not all(one.term.family for one in elements):
        return None
    concerto = any(one.term.family == "orchestra" for one in elements)

    def rank(one: ScoringElement) -> int:
        soloist = concerto and one.term.family in ("bowed", "woodwind", "brass")
        return rism_order().index("solo" if soloist else one.term.family)

    return [one.text for one in sorted(elements, key=rank)]


def _counts_in_brackets(elements: list[ScoringElement]) -> list[str] | None:
    if any(one.separator not in ("", ",") or "?" in one.text for one in elements):
        return None
    runs = [list(run) for _, run in groupby(elements, lambda one: one.term.standard)]
    if len(runs) > len({one.term.standard for one in elements}):
        return None  # `S, A, S, A` may be two choirs.
    written = []
    for first, *more in runs:
        # `4 V, 5 V` is pieces for four and for five voices, and no piece for nine.
        if more and any(one.count or one.aside for one in (first, *more)):
            return None
        count = str(len(more) + 1) if more else first.count
        aside = f" ({first.aside})" if first.aside else ""
        if count and aside:
            return None
        written.append(f"{first.term.written} ({count})" if count else first.text)
    return written


def _alternatives(field: Field, _: Record) -> Field | None:
    """`S or T, pf` becomes two subfields, and `$m S $m pf` one."""
    scorings = field.all("m")
    elements = elements_of(", ".join(scorings))
    choices: list[list[str]] = []
    for one in elements:
        if one.separator == "or" and choices:
            choices[-1].append(one.text)
        elif term_of(one.aside).family:
            choices.append([one.text.rpartition("(")[0].strip(), one.aside])
        else:
            choices.append([one.text])
    open_choices = [options for options in choices if len(options) > 1]
    if len(open_choices) > 1 or (open_choices and len(scorings) > 1):
        return None
    terms = [one.term.standard for one in elements_of(", ".join(chain(*choices)))]
    if len(set(terms)) < len(terms):
        return None  # In `S, pf or T, pf` and `vl, fl (vl)` nothing says where a scoring ends.
    whole = [
        ", ".join(options[at] if len(options) > 1 else options[0] for options in choices)
        for at in range(max(map(len, choices), default=0))
    ]
    place = next(at for at, (code, _) in enumerate(field.subfields) if code == "m")
    others = [one for one in field.subfields if one[0] != "m"]
    others[place:place] = [("m", scoring) for scoring in whole]
    return replace(field, subfields=tuple(others))


CORRECTIONS = {
    "RISM-04": _in("a", _unbracketed, safe=True),
    "RISM-16": _in("a", _divine_capitals),
    "RISM-17": _in("a", _plain_incipit),
    "RISM-21": _in("a", _english_plural),
    "RISM-25": _in("a", _count_and_genre),
    "RISM-27": _in("a", _recounted),
    "RISM-28": _in("a", _items),
    "RISM-29": _in("a", lambda *_: "Variations"),
    "RISM-33": _in("o", _arrangement),
    "RISM-35": _without("o"),
    "RISM-36": _in("k", _subheading, safe=True),
    "RISM-41": _without("r"),
    "RISM-43": _in("r", _key_code, safe=True),
    "RISM-45": _scoring(_as_written, safe=True),
    "RISM-48": _scoring(_abbreviated, safe=False),
    "RISM-49": _scoring(_ordered, safe=False),
    "RISM-50": _scoring(_counts_in_brackets, safe=True),
    "RISM-54": _without("m"),
    "RISM-55": Correction(_alternatives),
    "RISM-57": _without("m"),
    "RISM-58": _in("m", _chamber_group, safe=True),
}
