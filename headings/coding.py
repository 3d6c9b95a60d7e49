"""Divides the plain text of an AACR2 heading into subfields, by its punctuation and words."""

import re
from collections.abc import Iterator

from operum.headings.aacr2 import MANUSCRIPT, TREATIES
from operum.headings.concepts import form_of, is_note, key_of
from operum.headings.music import number_kind
from operum.headings.performers import performers_of
from operum.headings.punctuation import bare, split_bracketed, split_outside_brackets
from operum.ontology.codelists import code_list

_ARRANGED = re.compile(r" ?; ?(arranged|arr)(?:\. |\.?$)")
_INITIAL = r"[^\W\d_]"
_SHORT_WORD = r"(?i:nos?|nr|opp?|posth|fol|vol|bk|pt|ms|s[ftv]|ste|mt|mrs?|[djs]r)"
_SHORT_SIGLUM = "Hob|Wq|Sz|Kk|Anh|App"
_SHORT_MONTH = "Jan|Feb|Mar|Apr|Aug|Sept|Oct|Nov|Dec"
_ABBREVIATION = rf"(?<![\w'’♭♯-])(?:{_INITIAL}|{_SHORT_WORD}|{_SHORT_SIGLUM}|{_SHORT_MONTH})"
_ORDINAL = r"^\d{1,2}|, \d"
# A full stop after an abbreviation, an ellipsis or an ordinal does not end an element.
_ABBREVIATED = re.compile(rf"(?:{_ABBREVIATION}|\.\.|{_ORDINAL})$")
# The full stop of a Testament or of `etc.` does end an element.
_KEEPS_ITS_STOP = re.compile(r"(?:^[ONV]\.T|\betc|\bet al)$")
_ENDS_AN_ELEMENT = re.compile(r"[^\W\d_]{2,} [IVXL]$|, (?:[A-G]|\d)$|\d\. T$")
_VOLUME = r"(?:book|bk\.|set|livre|libro|T\.|Th?eil|Buch|Heft|vol\.)"
_NUMBERED_SET = re.compile(rf"{_VOLUME} \d+|\d+[a-z]*\.? {_VOLUME}")
_YEAR = re.compile(r"\d{4}\??(?:-(?:\d{4})?)?|\d{3}-\??")
_SELECTIONS = re.compile(r"Selections|Selec[țţt]ii")
_ENGLISH_FORM = r"(?:Vocal|Chorus|Piano|Piano-vocal) scores?|Librettos?|Texts?|Scenarios?"
_FORM = re.compile(rf"{_ENGLISH_FORM}|Partitur[ăa] vocal[ăa]|Libret")
_ROMANIAN_LANGUAGE = re.compile(r"Limb(?:a|ile) \w|Edi[țţt]ie multilingv")
_TREATY = re.compile(rf"({TREATIES.pattern}) (?:([^\d(:].*?(?:,|$)) ?)?(\d{{4}}\b.*)?")
_SHELFMARK = re.compile(rf"(.+?\.) ((?:{'|'.join(MANUSCRIPT)})\.) (.+)")


def subfields_of(text: str) -> list[tuple[str, str]]:
    """Returns the subfields with their punctuation, as a record would have them."""
    if arranged := _ARRANGED.search(text):
        before, rest = subfields_of(text[: arranged.start()]), _elements(text[arranged.end() :])
        code, last = before.pop()
        word = "arr." if arranged[1] == "arr" else arranged[0].strip(" ;")
        after = [(_addition(element) or "s", element) for element in rest if element]
        return [*before, (code, last + arranged[0].partition(";")[0] + ";"), ("o", word), *after]
    elements = _elements(text)
    # The additions for an edition are known by their words; all before them names the work.
    codes = [_addition(element) if place else "" for place, element in enumerate(elements)]
    if codes[1:2] == ["f"] and TREATIES.fullmatch(elements[0]):
        # This is the year in which the treaty was signed, and not that of an edition.
        codes[1] = ""
    first = next((place for place, code in enumerate(codes) if code), len(codes))
    additions = zip(codes[first:], elements[first:], strict=True)
    return [*_work(elements[:first]), *((code or "s", element) for code, element in additions)]


def _elements(text: str) -> list[str]:
    """Splits the text into elements. Each keeps the full stop that ends it."""
    elements: list[str] = []
    is_open = False
    for piece in re.split(r"(?<=[.?!]) ", text):
        if elements and (is_open or _continues(elements[-1], piece)):
            elements[-1] += f" {piece}"
        else:
            elements.append(piece)
        is_open = elements[-1].count("(") > elements[-1].count(")")
    return elements


def _continues(before: str, piece: str) -> bool:
    if _addition(piece) in ("k", "l", "s"):
        return False
    if not before.endswith(".") or piece[:1].islower() or piece.startswith("("):
        return True
    before = before[:-1]
    if before[-1:].isdecimal() and re.match(_VOLUME, piece) and not piece[-2:-1].isdecimal():
        return True
    if _KEEPS_ITS_STOP.search(before) or (_ENDS_AN_ELEMENT.search(before) and piece[:1].isupper()):
        return False
    return bool(_ABBREVIATED.search(before))


def _addition(element: str) -> str:
    text = bare(element)
    if _SELECTIONS.fullmatch(text):
        return "k"
    if _YEAR.fullmatch(text):
        return "f"
    if _FORM.fullmatch(text):
        return "s"
    return "l" if _ROMANIAN_LANGUAGE.match(text) or _names_languages(text) else ""


def _names_languages(text: str) -> bool:
    languages = code_list("language")

    def is_english_name(name: str) -> bool:
        found = languages.find(name)
        return found is not None and name in (found.label, *found.values("terms"))

    names = re.split(r" & |-| and ", text)
    return text[:1].isupper() and (is_english_name(text) or all(map(is_english_name, names)))


def _work(elements: list[str]) -> Iterator[tuple[str, str]]:
    whole = " ".join(elements)
    if found := _TREATY.fullmatch(whole):
        yield from ((code, text) for code, text in zip("agd", found.groups(), strict=True) if text)
    elif found := _SHELFMARK.fullmatch(whole):
        yield from zip("akp", found.groups(), strict=True)
    else:
        for place, element in enumerate(elements):
            yield from _with_music("p" if place else "a", element)


def _with_music(code: str, element: str) -> Iterator[tuple[str, str]]:
    """A title may hold commas of its own, so the music elements are those that end it."""
    text, qualifier = split_bracketed(bare(element))
    if (qualifier.isdecimal() and len(qualifier) < 3) or not text:
        text, qualifier = bare(element), ""
    pieces = split_outside_brackets(text, ", ")
    codes = _music_codes(pieces) if pieces else []
    if not any(codes) or (qualifier and code == "p"):
        yield code, element
        return
    subfields = [(code, pieces[0])]
    for own, piece in zip(codes[1:], pieces[1:], strict=True):
        last, before = subfields.pop()
        if own in ("", last):
            subfields.append((last, f"{before}, {piece}"))
        else:
            subfields += [(last, f"{before},"), (own, piece)]
    if qualifier:
        subfields.append(("g", f"({qualifier})"))
    last, text = subfields.pop()
    yield from (*subfields, (last, text + element.removeprefix(bare(element))))


def _music_codes(pieces: list[str]) -> list[str]:
    """Returns the subfield code of each piece. It is empty if the piece continues the last one."""
    codes = [""] * len(pieces)
    end = len(pieces)
    if end > 1 and ((is_note(pieces[-1]) and pieces[-1][0].isupper()) or _is_key(pieces[-1])):
        end -= 1
        codes[end] = "r"
    numbered = [
        place
        for place in range(1, end)
        if number_kind(pieces[place])[0] or _NUMBERED_SET.fullmatch(pieces[place])
    ]
    if numbered:
        end = numbered[0]
        codes[end] = "n"
    generic = form_of(pieces[0]) is not None
    while end > 1 and _is_medium(pieces[end - 1], generic):
        end -= 1
        codes[end] = "m"
    return codes


def _is_key(text: str) -> bool:
    return " " in text and key_of(text) is not None


def _is_medium(text: str, generic: bool) -> bool:
    """After the name of a form, any word in lower case is a medium, unless it numbers a book."""
    if re.fullmatch(r"\d+ hands", text):
        return True
    if not (text[:1].islower() or text.startswith(("English horn", "Wagner tuba"))):
        return False
    unnumbered = not re.search(r"\d", split_bracketed(text)[0])
    of_the_title = text.startswith(("and ", "or ")) or form_of(text)
    known = performers_of([text], "en")[0].concept is not None
    return known or (generic and unnumbered and not of_the_title)
