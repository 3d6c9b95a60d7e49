"""Splits an SBN music uniform title into its elements.

Its patterns accept more than those of `operum.headings`, because a rule can only report a wrongly
written element that has been recognised.
"""

import re
from functools import cache, lru_cache
from itertools import takewhile

from msgspec import Struct

from operum.headings import fold
from operum.headings.articles import is_article
from operum.loader.describe.books.sbn.medium import MediumPhrase, is_medium, performers
from operum.ontology.codelists import Concept, code_list

_SIGLUM = r"(?:[A-Z][A-Za-z]{0,3}[A-Z]|[A-MO-Z]|Hob|Wq|Sz|Kk|bwv|rv|kv)\.? ?"
_APPENDIX = r"(?:Anh|App)\.? ?"
_SECTION = r"(?<=[ .])(?:deest|[IVXL]+[a-z]?(?:$|[:/.]| [0-9n])|[A-Z]\.? ?[0-9])"
THEMATIC = re.compile(rf"{_SIGLUM}(?:{_APPENDIX})?(?:[0-9]|{_SECTION}|(?<=Hob)[IVXL]+)")
OPUS = re.compile(r"(?:opp?\b\.?|opus\b|op(?=[0-9])) ?(?:[0-9]|post|[IVXL]+\b)", re.IGNORECASE)
_SERIAL = re.compile(r"(?:n[or]?\.?|n[°º]) ?[0-9]", re.IGNORECASE)
_NOTE = "(?:do|re|mi|fa|sol|la|si)"
_ACCIDENTAL = r"(?: (?:bem|dies)[a-z]*\.?| ?[♭♯#b])"
_MAJOR_OR_MINOR = rf"(?:in )?{_NOTE}{_ACCIDENTAL}? (?:magg|min)[a-z]*\.?"
_MODE = r"(?:[0-9]+\.?|[a-z]+o) (?:modo|tono)|(?:modo|tono) [a-z0-9]+"
_KEY = re.compile(f"{_MAJOR_OR_MINOR}|{_MODE}", re.IGNORECASE)
_VOLUME = re.compile(r"(?:libro|vol\.|volume|fascicolo|parte|serie) [0-9IVX]")
# A full stop separates elements, unless it closes a siglum, the abbreviation before a number, or an
# ordinal. A number before an opus or a key is not an ordinal.
_ORDINAL = rf"[0-9](?=\. (?!op\.|{_NOTE} (?:bem|dies|magg|min))[a-z])"
_NOT_AFTER_ABBREVIATION = r"(?<!\b(?i:op|nr|no|kv|wq))(?<!\b(?i:hob|anh|bem))(?<!\b[A-Za-z])"
_STOP_AFTER_WORD = rf"{_NOT_AFTER_ABBREVIATION}(?<!{_ORDINAL})\. (?![0-9]+(?:$|[.,a-z]))"
_STOP_AFTER_LETTER = r"(?<=\b[A-Za-z])\. (?=[A-Za-z][a-z])"
_OUTSIDE_BRACKETS = r"(?![^(<]*[)>])"
_SEPARATOR = re.compile(rf"(, ?|{_STOP_AFTER_WORD}|{_STOP_AFTER_LETTER}){_OUTSIDE_BRACKETS}")
_ADDITION = re.compile(r" ?(?:<[^>]*>|\((?:antologi[ae]|con recitativo)\))")
_KINDS = {
    "and": "e ed et und and",
    "particle": "per in a da con for pour fur",
    "number": "due tre quattro cinque sei sette otto nove dieci dodici ventiquattro primo prima "
    "secondo seconda terzo terza quarto quarta quinto quinta sesto sesta settima ottava nona",
    "opus": "op opus n no nr",
    "key": "do re mi fa sol la si bemolle diesis maggiore minore magg min",
}
_KIND_OF = {word: kind for kind, words in _KINDS.items() for word in words.split()}
_LONGEST_TERM = 4


class MusicTitleElements(Struct):
    title: str
    medium: list[MediumPhrase] = []
    serial: str = ""
    opus: str = ""
    thematic: str = ""
    key: str = ""
    excerpt: list[str] = []


def elements(text: str) -> MusicTitleElements:
    """Reads both forms: SBN's rules separate elements by commas, and its system by full stops."""
    first, *rest = _SEPARATOR.split(_ADDITION.sub("", text).rstrip(" .-"))
    found, last = MusicTitleElements(first), "title"
    generic = "word" not in word_kinds(first).split()
    pieces = list(zip(rest[::2], map(str.strip, rest[1::2]), strict=True))
    for at, (separator, piece) in enumerate(pieces):
        stop = separator == ". "
        if last in ("opus", "thematic") and not stop and re.fullmatch(r"(n\. ?)?[0-9]+\w?", piece):
            setattr(found, last, f"{getattr(found, last)}, {piece}")
        elif kind := _number_or_key(piece):
            last = kind
            _add_numbers(found, kind, piece)
        elif last == "excerpt" and not stop and piece:
            found.excerpt[-1] += separator + piece
        elif last == "title" and not stop and " per " in first:
            # The title itself goes on, as in `Musica per archi, percussione e celesta`.
            continue
        elif (
            _is_all_medium(piece, pieces[at + 1 :], generic)
            if stop
            else is_medium(piece, expected=generic)
            or (last in ("title", "medium") and _may_be_medium(piece, generic, last))
        ):
            last = "medium"
            found.medium += performers(piece, found.medium)
        elif stop and piece:
            last = "excerpt"
            found.excerpt.append(piece)
    return found


def _is_all_medium(piece: str, later: list[tuple[str, str]], generic: bool) -> bool:
    """After a full stop may come an excerpt that merely opens like one: `Basso, basso il cor`."""
    joined = [text for _, text in takewhile(lambda pair: pair[0] != ". ", later)]
    expected = generic and (len(piece) > 1 or bool(joined))
    return is_medium(piece, expected=expected) and all(
        is_medium(text, expected=expected) or _number_or_key(text) for text in joined
    )


def _may_be_medium(piece: str, generic: bool, last: str) -> bool:
    """A nickname has a capital, and a date is all figures."""
    if _VOLUME.match(piece) or form_named(piece):
        return False
    return (generic or last == "medium") and bool(re.match(r"[a-z]|[0-9]+ ?[A-Za-z]", piece))


def _number_or_key(piece: str) -> str:
    for kind, pattern in (("opus", OPUS), ("serial", _SERIAL), ("thematic", THEMATIC)):
        if pattern.match(piece):
            return kind
    return "key" if _KEY.fullmatch(piece) or code_list("key").find(piece) else ""


def _add_numbers(found: MusicTitleElements, kind: str, piece: str) -> None:
    """An opus and a thematic number may stand in one element, with only a blank between."""
    other, pattern = ("thematic", THEMATIC) if kind == "opus" else ("opus", OPUS)
    for blank in re.finditer(r" \(?", piece) if kind in ("opus", "thematic") else ():
        if piece[: blank.start()][-1:].isdigit() and pattern.match(piece, blank.end()):
            setattr(found, other, piece[blank.end() :].rstrip(")"))
            piece = piece[: blank.start()]
            break
    setattr(found, kind, getattr(found, kind) or piece)


def form_named(title: str) -> Concept | None:
    return _forms().get(fold(title))


@lru_cache(maxsize=10_000)
def word_kinds(title: str) -> str:
    """Names the kind of each term of a title: `6 Concerti op. 3` is `number form opus number`."""
    words, kinds = fold(title).split(), list[str]()
    while words:
        for length in range(min(_LONGEST_TERM, len(words)), 0, -1):
            if kind := _kind(" ".join(words[:length]), kinds):
                break
        kinds.append(kind or "word")
        del words[:length]
    return " ".join(kinds)


def _kind(term: str, before: list[str]) -> str:
    if not before and (is_article(f"{term} ") or is_article(f"{term}'")):
        return "article"
    if form := _forms().get(term):
        if form.columns["kind"] in ("liturgical", "genre"):
            return form.columns["kind"]
        return "form" if fold(form.labels.get("it", "")) == term else "form-variant"
    if re.fullmatch(r"[0-9]+[a-z]?|[ivx]+", term):
        return "number"
    if before and re.fullmatch(r"(?:op|bwv|rv|kv|k|hwv|hob|woo|d)[0-9]*", term):
        return "opus"
    return _KIND_OF.get(term) or ("medium" if code_list("medium").find(term) else "")


@cache
def _forms() -> dict[str, Concept]:
    """An Italian plural prevails over the same word in another language."""
    forms = list(code_list("form"))
    names = {fold(n): f for f in forms for n in (*f.values("terms"), *f.labels.values())}
    return names | {fold(form.labels["it"]): form for form in forms if "it" in form.labels}
