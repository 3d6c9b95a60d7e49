"""Finds forms, keys and languages in the code lists, and names them as each rule book does."""

import re

from operum.headings.folding import fold
from operum.headings.parts import Style
from operum.ontology.codelists import LABEL_LANGUAGES, Concept, code_list

# A vocabulary is a column of the code lists: `en`, `it`, `ro`, or RISM's abbreviations.
RISM = "rism"
POLYGLOT = {"en": "Polyglot", "ro": "Ediție multilingvă"}

_NOTE = re.compile(r"[A-G][♭♯]?|(?:do|re|mi|fa|sol|la|si)(?: bemolle| diesis| bemol| diez)?")
_ENGLISH_KEY = re.compile(r"[A-G]\W?[\w ]* (?:major|minor)")
# The list's labels for these are longer than the names that headings use.
_ROMANIAN_LANGUAGES = {"grc": "greacă", "ang": "anglo-saxonă"}


def vocabulary_of(style: Style, language: str = "en") -> str:
    return {Style.AACR2: language, Style.RISM: RISM}.get(style, "it")


def label_in(concept: Concept, vocabulary: str) -> str:
    """English stands in for a name that the vocabulary lacks."""
    return next(iter(concept.values(vocabulary)), concept.label)


def is_foreign(word: str, concept: Concept, vocabulary: str) -> bool:
    """Tells whether the word is another book's name for the concept, and not this book's too."""
    names = {tag: label.casefold() for tag, label in concept.labels.items()}
    # Romanian cataloguing leaves English terms in place.
    own = {"ro": ("ro", "en"), RISM: ("en",)}.get(vocabulary, (vocabulary,))
    return word.casefold() in set(names.values()) - {names.get(tag) for tag in own}


def listed_spelling(word: str, concept: Concept | None, *more_columns: str) -> str:
    """Returns the concept's name that differs from the word only in case, accents or punctuation.

    So `Ecossaises` gives `Écossaises`. If there is no such name, the word is returned as it is.
    """
    if concept is None:
        return word
    columns = (*LABEL_LANGUAGES, "terms", *more_columns)
    names = (name for column in columns for name in concept.values(column))
    folded = fold(word)
    return next((name for name in names if fold(name) == folded), word)


def form_of(title: str) -> Concept | None:
    return code_list("form").find(title)


def form_name(form: Concept, vocabulary: str) -> str:
    if vocabulary == RISM and form.columns["kind"] == "tempo":
        return form.code.capitalize()  # RISM has genres in the plural, but not tempos.
    return label_in(form, "en" if vocabulary == RISM else vocabulary)


def is_foreign_form(title: str, form: Concept, vocabulary: str) -> bool:
    """`Suite` and `Bagatelle` are plurals elsewhere, but in English they are singular."""
    english = vocabulary != "it" and f"{title}s".casefold() == form.label.casefold()
    return not english and is_foreign(title, form, vocabulary)


def key_of(text: str) -> Concept | None:
    keys = code_list("key")
    return keys.by(RISM, text) or keys.find(text)


def is_note(text: str) -> bool:
    """Tells whether the text is a key without major or minor, as AACR2 gives modern music."""
    return _NOTE.fullmatch(text) is not None


def note_name(note: str, vocabulary: str) -> str:
    """Translates the name of a note. The result is empty for RISM, which has no such value."""
    major = code_list("key").find(f"{note} major") or code_list("key").find(f"{note} maggiore")
    if major is None:
        return note
    return "" if vocabulary == RISM else label_in(major, vocabulary).rpartition(" ")[0]


def key_name(text: str, vocabulary: str, *, always: bool = False) -> str:
    """Names the key in a book's words.

    A spelling that the book's own catalogues use is left alone, unless `always` is set.
    """
    if ";" in text:
        names = (key_name(one.strip(), vocabulary, always=always) for one in text.split(";"))
        return "; ".join(names)
    key = key_of(text)
    if key is None:
        return text
    if always or vocabulary == RISM:
        kept = False
    elif vocabulary == "ro" and text == key.columns["ro"]:
        kept = True
    elif key.code.endswith(("major", "minor")):
        kept = vocabulary != "it" and bool(_ENGLISH_KEY.fullmatch(text) or is_note(text))
    else:
        kept = not (is_foreign(text, key, vocabulary) or text == key.columns[RISM])
    return text if kept else label_in(key, vocabulary)


def language_of(name: str) -> Concept | None:
    """Finds a language by its name in any language, or by its MARC code."""
    languages = code_list("language")
    return languages.find(name) or languages.get(name)


def language_name(name: str, vocabulary: str) -> str:
    language = language_of(name)
    if language is None:
        pair = [language_of(one) for one in name.split("-")]
        if len(pair) == 2 and all(pair):
            return "-".join(language_name(one, vocabulary) for one in name.split("-"))
        return name
    if language.code == "mul":
        return POLYGLOT[vocabulary]
    if vocabulary == "en":
        return name if name[0].isupper() else language.label
    if name[0].islower() and name not in (language.code, language.columns["it"]):
        return name
    return _ROMANIAN_LANGUAGES.get(language.code) or label_in(language, "ro")
