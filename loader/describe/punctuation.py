"""Removes the punctuation that ISBD puts between the parts of a description."""

import re
from functools import lru_cache

from operum.marc import NON_SORT_BEGIN, NON_SORT_END

# Direction marks are only for display. They hide closing punctuation, and make equal names differ.
_INVISIBLE = re.compile(
    f"[{NON_SORT_BEGIN}{NON_SORT_END}\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]"
)
_SEPARATORS = " ,:;/=،؛，：；／＝、"
_SIGNS = "-–—+"
_FULL_STOPS = ".。．۔।"
_LAST = frozenset(_SEPARATORS + _SIGNS)
# A hyphen that touches a word stays, as in `1950-`, and so does the plus of `C++`.
_DANGLING_SIGN = re.compile(r"(?:(?:^| )[-–—+]+|--+|—|(?<=[.m])\+)$")
_OPEN_YEAR = re.compile(r"(?<![0-9])[0-9]{4} -$")
_OPENING_SEPARATOR = re.compile(r"(?:[,;،؛，；] ?|[:/=.] (?!\.)|--+ )+")


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ABBREVIATIONS = _words(
    """
    etc &c ca cent fl pseud Jr Sr jr sr jun sen Esq Mr Mrs Ms Dr Prof Rev Hon St Ste Mt Capt Bart
    Inc inc Co co Corp Ltd Bros Cie Dept dept Govt Assn Assoc Soc Univ Inst Pub Publ Div Comm Docs
    ed eds Ed rev enl corr augm Aufl Ausg Hrsg hrsg Verl éd izd изд wyd uppl impr repr ser suppl
    vol vols pp ff fol fols pt pts nos Nr nr Bd Bde op arr acc unacc orch Jh sec approx
    ill illus ills col facsim facsims diagr diagrs geneal incl Ill graph Darst cm mm sd
    Jan Feb Aug Sept Oct Nov Dec Apr Cong sess
    """
)
# These are also plain words, or the titles of works, unless a comma or a figure comes before.
_AFTER_A_COMMA = _words(
    """
    Ala Ariz Ark Calif Cal Colo Conn Del Fla Ga Ind Kan Kans Ky La Mass Md Me Mich Minn Miss Mo Mont
    Neb Nebr Nev Okla Or Ore Pa Penn Tenn Tex Va Vt Wash Wis Wyo Alta Ont Que Sask Vic Qld Eng
    port ports front fronts tab fig stereo mono comp tr
    """
)
_AFTER_A_FIGURE = _words("in ft min hr p v f l port ports tab fig")
_SMALL_LETTERS = frozenset("cdflnpstvсглтч")
_LAST_WORD = re.compile(r"(?:^|(?<=[ .(\[/0-9-]))(&?[^\W\d_]+)\.$")
_LONE_CAPITAL = re.compile(r"(?:^|[^. ] )[A-Z]\.$")


def plain(text: str) -> str:
    """Returns the text with single blanks, and with no non-sort marks or direction marks."""
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    return " ".join(text.split())


def sentence(text: str) -> str:
    """Cleans a piece of prose. It loses a separator at its end, but keeps its full stop."""
    text = _without_separator(plain(text))
    return "" if text in _FULL_STOPS else text


@lru_cache(maxsize=20_000)
def label(text: str) -> str:
    """Cleans a name. It also loses its full stop, unless that ends an abbreviation or an initial.

    If a square bracket is opened or closed in another subfield, the missing bracket is added.
    """
    text = _without_separator(plain(text))
    if opening := _OPENING_SEPARATOR.match(text):
        text = text[opening.end() :]
    while text and text[-1] in _FULL_STOPS and not _is_abbreviated(text):
        text = _without_separator(text[:-1])
    return _paired(text) if "[" in text or "]" in text else text


def phrase(text: str) -> str:
    """Cleans a title or a subject. A single capital at its end is no initial, as in `Henry V`."""
    text = label(text)
    return text[:-1] if text[-1:] == "." and _LONE_CAPITAL.search(text[-4:]) else text


def unbracketed(text: str) -> str:
    """Removes round or square brackets that enclose the whole text, or that have no partner."""
    for left, right in ("()", "[]"):
        opened, closed = text.count(left), text.count(right)
        if opened == closed == 1 and text[0] == left and text[-1] == right:
            text = text[1:-1]
        elif opened > closed:
            text = text.removeprefix(left)
        elif closed > opened:
            text = text.removesuffix(right)
    return sentence(text)


def _without_separator(text: str) -> str:
    while text and text[-1] in _LAST:
        if text[-1] in _SIGNS:
            sign = _DANGLING_SIGN.search(text)
            if not sign or _OPEN_YEAR.search(text):
                break
            text = text[: sign.start()]
        elif text[-1] == "/" and "://" in text.rpartition(" ")[2]:
            break
        else:
            text = text[:-1]
    return text


def _is_abbreviated(text: str) -> bool:
    if text.endswith(("...", ". . .")):
        return True
    found = _LAST_WORD.search(text, max(len(text) - 8, 0))
    if not found:
        return False
    word, before = found[1], text[: found.start()]
    if word in _AFTER_A_FIGURE and before.rstrip(" ]")[-1:].isdigit():
        return True
    if len(word) > 1:
        return word in _ABBREVIATIONS or (
            word in _AFTER_A_COMMA and before.endswith((", ", ". ", ": "))
        )
    if before.endswith((".", ".-")):
        return True
    return (word.isupper() or word in _SMALL_LETTERS) and before[-1:] in " (["


def _paired(text: str) -> str:
    depth = unopened = 0
    for bracket in re.findall(r"[\[\]]", text):
        if bracket == "[":
            depth += 1
        elif depth:
            depth -= 1
        else:
            unopened += 1
    return "[" * unopened + text + "]" * depth if text.strip("[] ") else ""
