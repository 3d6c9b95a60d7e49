"""Decides whether a link leads to a copy of the resource, or only to something about it."""

import re

# Prose has these words in other senses, so they count only at the head of a caption.
_ABOUT_IT = re.compile(
    r"\W*(?:(?:click|connect|link|go|view|see|access)(?: here)?(?: (?:to|for))?(?: view| see)? )?"
    r"(?:the |an? |online |electronic |book |front |back |publisher(?:'?s)? )*"
    r"(?:tables? of contents|contents|toc|cover|description|summary|abstract|reviews?|sample text"
    r"|(?:contributor |author )?biograph\w+ (?:information|note)|finding aids?|thumbnail"
    r"|documentation|publisher(?:'?s)? (?:information|web ?site|home ?page)"
    r"|inhalts(?:verzeichnis|text)|klappentext|rezension|verlags(?:information|angaben)"
    r"|table des matières|sommaire|couverture|résumé"
    r"|sommario|indice|copertina|cuprins|copert[aă])\b",
    re.IGNORECASE,
)
_ANYWHERE = re.compile(r"\b(?:finding aid|incipits?)\b", re.IGNORECASE)
_WHOLE_TEXT = re.compile(
    r"full[ -]?text|volltext|texte intégral|testo (?:completo|integrale)", re.IGNORECASE
)
# A link cannot lead to a copy on paper or film. Such a link only says where to find the copy.
_TANGIBLE = re.compile(r"\((?:paper|print|MF|micro(?:fiche|film|form))\b[^()]*\)", re.IGNORECASE)
_LOOK_UP = re.compile(r"/(?:locate|locator|holdings)(?:\.\w+)?\?", re.IGNORECASE)


def is_about_it(address: str, captions: list[str]) -> bool:
    """`captions` has the text of each subfield that the record gives with the address."""
    if any(map(_WHOLE_TEXT.search, captions)):
        return False
    return bool(_LOOK_UP.search(address)) or any(
        _ABOUT_IT.match(words) or _ANYWHERE.search(words) or _TANGIBLE.fullmatch(words)
        for words in captions
    )
