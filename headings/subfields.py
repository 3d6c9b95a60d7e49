"""Reads the parts of a heading from subfields that are coded as in MARC 21 field 240."""

import re
from collections.abc import Sequence

from operum.headings.articles import certain_article_length, split_article, unmarked
from operum.headings.folding import fold
from operum.headings.music import add_numbers, rism_key
from operum.headings.parts import Parts, Style
from operum.headings.punctuation import bare, split_bracketed, split_outside_brackets
from operum.headings.sbn import parse

Subfields = Sequence[tuple[str, str]]

_ENGLISH_SELECTIONS = "selections?|excerpts?|extracts?|fragments?|sketches"
_OTHER_SELECTIONS = "selectii|selecciones|extraits?|choix|auswahl|ausw|antologie|estratti|scelta"
_SELECTIONS = re.compile(rf"(?:{_ENGLISH_SELECTIONS}|{_OTHER_SELECTIONS})\b")
_FORM = re.compile(
    r"(?:vocal scores?|chorus scores?|librett?o?s?|partitura vocala|texts?|scenarios?)\b"
)
_CARRIER_NAME = "online|print|en ligne|imprimé|CD-ROM|DVD-ROM|microfiche|microfilm|microform"
_CARRIER = re.compile(rf"(?:{_CARRIER_NAME})(?: ed\.?| edition| version)?", re.IGNORECASE)
_LANGUAGE_JOINS = re.compile(r" *(?:&|,(?! *(?:Ancient|Modern|Middle|Old)\b)| and | et | și ) *")
_ROMANIAN_LANGUAGE = re.compile(r"^Limb(?:a|ile) ")


def parse_subfields(subfields: Subfields, style: Style, nonfiling: int = 0) -> Parts:
    """`nonfiling` is the field's indicator; non-sort marks in the text override it."""
    if style == Style.RISM:
        return _rism(subfields, nonfiling)
    if style != Style.AACR2:
        return parse(". ".join(value for code, value in subfields if code == "a"), style)
    reader = _SubfieldReader(nonfiling)
    for code, value in subfields:
        reader.add(code, value)
    return reader.parts()


class _SubfieldReader:
    """Reads the subfields of an AACR2 or RDA heading from left to right."""

    def __init__(self, nonfiling: int) -> None:
        self.nonfiling = nonfiling
        self.article = self.title = self.carrier = self.previous = ""
        self.selections = self.arranged = False
        self.numbers: dict[str, str] = {}
        self.qualifiers: list[str] = []
        self.part: list[str] = []
        self.after_part: dict[str, int] = {}
        self.others: dict[str, list[str]] = {code: [] for code in "flmrs"}

    def add(self, code: str, value: str) -> None:
        text = bare(unmarked(value))
        if not text:
            return
        if code == "a" and not self.title:
            self._title(value)
        elif code == "d" and self.part:
            # The date of a protocol is not the treaty's.
            self.part[-1] += f", {text}" if self.previous.endswith(",") else f" {text}"
        elif code in "dg":
            self._qualify(text)
        elif code in "mr" and self.part:
            self._of_part(code, text)
        elif code == "n":
            self._number(text)
        elif code in "akp":
            self._subheading(code, text)
        elif code == "o":
            self.arranged = True
        elif code in self.others:
            self.others[code].append(self._unqualified(text) if code in "mr" else text)
        self.previous = value.rstrip()

    def _title(self, value: str) -> None:
        article, title = split_article(value, self.nonfiling)
        if not article and title.startswith("The "):
            # Other languages' articles open too many names: Los Angeles, La Salle, El Paso.
            article, title = split_article(title, len("The "))
        self.article, self.title = article, self._unqualified(bare(title))

    def _unqualified(self, text: str) -> str:
        rest, qualifier = split_bracketed(text)
        if not rest or (qualifier.isdecimal() and len(qualifier) < 3):
            return text  # A small number counts performers: violins (2).
        if qualifier:
            self._qualify(f"({qualifier})")
        return bare(rest) if qualifier else text

    def _qualify(self, text: str) -> None:
        rest, inner = split_bracketed(text)
        if rest and text.count("(") != text.count(")"):
            text = bare(text.strip("()"))  # One pair of brackets may span subfields.
        for qualifier in split_outside_brackets(text if rest else inner, " : "):
            if _CARRIER.fullmatch(qualifier):
                self.carrier = qualifier
            else:
                self.qualifiers.append(qualifier)

    def _of_part(self, code: str, text: str) -> None:
        """Where the whole has a medium or key already, the part's own stays in its name."""
        name = "medium" if code == "m" else "key"
        if self.others[code] and self.after_part.get(name) != len(self.part):
            self.part[-1] += f", {text}"
        else:
            self.others[code].append(text)
            self.after_part[name] = len(self.part)

    def _numbers_of_part(self, text: str) -> bool:
        """A serial number alone tells one `Sonata` of a set from the next, and so is its name."""
        numbers: dict[str, str] = {}
        if not add_numbers(numbers, text) or numbers.keys() & self.numbers.keys():
            return False
        if [*numbers] == ["number"] and len(self.part) not in self.after_part.values():
            return False
        self.numbers |= numbers
        self.after_part |= dict.fromkeys(numbers, len(self.part))
        return True

    def _number(self, text: str) -> None:
        after_comma = self.previous.endswith(",")
        after_stop = self.previous.endswith((".", "?", "!")) and not text[0].islower()
        rest, qualifier = split_bracketed(text)
        if self.part:
            if after_comma and self._numbers_of_part(text):
                return
            if after_comma or not rest:
                self.part[-1] += f", {text}" if after_comma else f" {text}"
            else:
                self.part.append(text)
        elif not rest or (not after_stop and add_numbers(self.numbers, rest)):
            if qualifier:
                self._qualify(f"({qualifier})")
        else:
            self.part.append(text)

    def _subheading(self, code: str, text: str) -> None:
        if code == "k" and _SELECTIONS.match(fold(text)):
            self.selections = True
            self._unqualified(text)
        else:
            self.part.append(text)

    def parts(self) -> Parts:
        others = self.others
        forms = [text for text in others["s"] if _FORM.match(fold(text))]
        return Parts(
            self.title,
            self.article,
            qualifiers=tuple(self.qualifiers),
            part=tuple(self.part),
            medium=tuple(term for m in others["m"] for term in split_outside_brackets(m, ",")),
            number=self.numbers.get("number", ""),
            opus=self.numbers.get("opus", ""),
            catalogue=self.numbers.get("catalogue", ""),
            key=", ".join(others["r"]),
            selections=self.selections,
            form=". ".join(forms),
            language=tuple(name for text in others["l"] for name in _languages(text)),
            version=". ".join(text for text in others["s"] if text not in forms),
            year=", ".join(others["f"]),
            carrier=self.carrier,
            arranged=self.arranged,
            after_part=tuple(self.after_part.items()),
        )


def _languages(text: str) -> list[str]:
    if "(" in text:
        return split_outside_brackets(text, "&")
    return [name for name in _LANGUAGE_JOINS.split(_ROMANIAN_LANGUAGE.sub("", text)) if name]


def _rism(subfields: Subfields, nonfiling: int) -> Parts:
    values: dict[str, list[str]] = {code: [] for code in "akmnopr"}
    for code, value in subfields:
        if code in values and value.strip():
            values[code].append(value if code == "a" else unmarked(value))
    article, title = split_article(next(iter(values["a"]), ""), nonfiling)
    if not article:
        # RISM keeps the article and has no way to mark it.
        article, title = split_article(title, certain_article_length(title))
    numbers: dict[str, str] = {}
    for text in values["n"]:
        if not add_numbers(numbers, text):
            # Here $n is never a part, and a siglum may be any name.
            kind = "number" if text.isdecimal() else "catalogue"
            numbers[kind] = f"{numbers[kind]}, {text}" if kind in numbers else text
    subheadings = fold(" ".join(values["k"]))
    return Parts(
        bare(title),
        article,
        part=tuple(values["p"]),
        # Further occurrences of $m are alternatives to the first.
        medium=tuple(split_outside_brackets(next(iter(values["m"]), ""), ",")),
        number=numbers.get("number", ""),
        opus=numbers.get("opus", ""),
        catalogue=numbers.get("catalogue", ""),
        key=", ".join(map(rism_key, values["r"])),
        selections=bool(_SELECTIONS.search(subheadings)),
        arranged=bool(values["o"]) or "arr" in subheadings.split(),
    )
