"""Reads the parts of a heading that SBN gives as one string."""

import re
from itertools import zip_longest

from msgspec.structs import replace

from operum.headings.articles import is_article, split_article, unmarked
from operum.headings.counts import CountNotation, split_count
from operum.headings.generic import generic_kind
from operum.headings.music import add_numbers
from operum.headings.parts import Parts, Style
from operum.headings.performers import medium_named
from operum.headings.punctuation import bare
from operum.ontology.codelists import code_list

_QUALIFIERS = re.compile(r" ?<([^<>]*)>")
_ANTHOLOGY = re.compile(r" ?\(antologi[ae]\)", re.IGNORECASE)
_TRANSLATED = re.compile(r"in ([a-z]+(?:ano|ese|esco|olo|ino|usso|eco))")
# A full stop opens a part only after a whole word: not in `L.A. Confidential` or `8. Congresso`.
_FULL_STOP = re.compile(r"(?:(?<=[^\W\d_]{4})|(?<=[^\W\d_]{2}[àèéìòù]))\. (?=[^\Wa-zà-ÿ])")
_ABBREVIATED = re.compile(r"\b(?:Dott|Prof|Mons|Sign|Mlle|Capt|Magg|Suppl)$", re.IGNORECASE)
_MUSIC_SEPARATOR = re.compile(
    r"(, ?|(?<!\b[A-Za-z])(?<!\b(?i:op|nr|no|kv|wq))(?<!\bHob)\. (?!(?:modo|tono)\b))"
)
_MAJOR_OR_MINOR = r"(?:do|re|mi|fa|sol|la|si)(?: (?:bemolle|diesis)| ?[♭♯])? (?:maggiore|minore)"
_MODE = r"(?:\d+\.?|[a-z]+o) (?:modo|tono)|tonus peregrinus"
_KEY = re.compile(f"{_MAJOR_OR_MINOR}|{_MODE}", re.IGNORECASE)
_AFTER_A_NAME = re.compile(r" ?\(.*\)$| \d+$| a \d+ (?:mani|voci)$")


def parse(text: str, style: Style, *, strict: bool = False) -> Parts:
    """An asterisk marks the filing word, or non-sort marks enclose what comes before it.

    Records mix the two music styles. With `strict`, a full stop means what it does in this one.
    """
    article, rest = split_article(text)
    if not article and 0 < rest.find("*") < len(rest) - 1 and _is_lead_in(rest.partition("*")[0]):
        article, _, rest = rest.partition("*")
    rest, anthologies = _ANTHOLOGY.subn("", rest.replace("*", ""))
    qualifiers = [
        bare(one) for group in _QUALIFIERS.findall(rest) for one in group.split(";") if bare(one)
    ]
    rest = bare(unmarked(_QUALIFIERS.sub("", rest))) or bare(rest)
    languages = [found for one in qualifiers if (found := _TRANSLATED.fullmatch(one))]
    set_apart = {"antologie", *(found[0] for found in languages)}
    return replace(
        _music(rest, style if strict else None)
        if style in (Style.SBN_MUSIC, Style.SBN_MARC)
        else _work(rest),
        article=article.strip(),
        qualifiers=tuple(one for one in qualifiers if one not in set_apart),
        language=tuple(found[1] for found in languages),
        selections=bool(anthologies) or "antologie" in qualifiers,
    )


def _is_lead_in(text: str) -> bool:
    """An export drops a leading asterisk, so the first one left may mark a later word."""
    return is_article(f"{text} ") or not any(map(str.isalpha, text))


def _work(text: str) -> Parts:
    pieces: list[str] = []
    for piece in _FULL_STOP.split(text):
        if pieces and (_ABBREVIATED.search(pieces[-1]) or _is_open(pieces[-1])):
            pieces[-1] += f". {piece}"
        else:
            pieces.append(piece)
    title, _, subtitle = pieces[0].partition(" : ")
    return Parts(title, subtitle=subtitle, part=tuple(pieces[1:]))


def _is_open(text: str) -> bool:
    return text.count("(") > text.count(")")


def _music(text: str, strictly: Style | None) -> Parts:
    """Reads both forms: SBN's rules separate elements by commas, and its system by full stops."""
    first, *others = _MUSIC_SEPARATOR.split(text)
    titles, medium, nickname, key = [first], [], [], ""
    numbers: dict[str, str] = {}
    places: dict[str, int] = {}
    in_title = True
    for separator, piece, following in zip_longest(others[::2], others[1::2], others[2::2]):
        numbers_the_part = in_title and len(titles) > 1 and strictly != Style.SBN_MARC
        if in_title and _is_open(titles[-1]):
            titles[-1] += separator + piece
        elif separator == ". " and _names_a_part(piece, strictly):
            titles.append(piece)
            in_title = True
        elif _KEY.fullmatch(piece) and not key:
            key, in_title = piece, False
        elif not (numbers_the_part and piece[:1] in "nN") and _add_number(
            numbers, piece, separator
        ):
            in_title = False
        elif (
            _is_medium(piece)
            or (strictly == Style.SBN_MARC and "," in (separator, following))
            or (
                separator != ". " and not (numbers or key or titles[1:]) and _may_play(piece, first)
            )
        ):
            medium.append(piece)
            in_title = False
        elif separator == ". ":
            titles.append(piece)
            in_title = True
        elif in_title:
            titles[-1] += separator + piece
        else:
            nickname.append(piece)
        if not in_title:
            found = {"medium": medium, "key": key, "nickname": nickname, **numbers}
            for name in filter(found.get, found):
                # SBN's own system puts the part first, whichever the element describes.
                places.setdefault(name, 0 if separator == ". " else len(titles) - 1)
    return Parts(
        titles[0],
        part=tuple(filter(None, titles[1:])),
        medium=tuple(filter(None, medium)),
        number=numbers.get("number", ""),
        opus=numbers.get("opus", ""),
        catalogue=numbers.get("catalogue", ""),
        key=key,
        nickname=", ".join(nickname),
        after_part=tuple((name, place) for name, place in places.items() if place)
        if all(titles[1:])
        else (),
    )


def _names_a_part(piece: str, strictly: Style | None) -> bool:
    """SBN's system writes the work's own number with `n.`"""
    foreign = piece.startswith(("Nr. ", "No. "))
    return strictly == Style.SBN_MUSIC or (strictly == Style.SBN_MARC and foreign)


def _add_number(numbers: dict[str, str], piece: str, separator: str) -> bool:
    if numbers and separator != ". " and piece.isdecimal() and len(piece) < 4:
        numbers[next(reversed(numbers))] += f", {piece}"
        return True
    return add_numbers(numbers, piece)


def _may_play(text: str, title: str) -> bool:
    """After the name of a form, a word in lower case is an instrument that the list lacks."""
    form = generic_kind(title) == "music" or code_list("form").find(title)
    return bool(form) and _bare_name(text)[:1].islower()


def _is_medium(text: str) -> bool:
    return all(medium_named(_bare_name(term)) for term in text.split(" e "))


def _bare_name(term: str) -> str:
    """Returns the name of a voice or instrument, without its count and without what follows it."""
    return _AFTER_A_NAME.sub("", split_count(term, CountNotation.FIGURES_BEFORE).name)
