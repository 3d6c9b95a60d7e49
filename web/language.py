"""Chooses the reader's language, and translates the site's messages, numbers and dates into it."""

import re
from datetime import date
from functools import cache, lru_cache
from importlib.resources import files
from urllib.parse import urlencode

from babel.dates import format_date
from babel.messages import Catalog
from babel.messages.pofile import read_po
from babel.numbers import get_group_symbol
from flask import Response, g, request

from operum.ontology.codelists import Concept
from operum.web.site import link, settings

LANGUAGES = {"en": "English", "it": "Italiano", "ro": "Română"}
"""Each language has its own name here. The messages in the source are in English."""
SWITCH = "lang"
"""This is the name of the parameter that switches the language, and of its cookie."""

_YEAR_SECONDS = 365 * 24 * 3600


def po_files(tag: str) -> dict[str, Catalog]:
    folder = files("operum.web") / "translations" / tag
    found = {}
    for file in sorted(folder.iterdir() if folder.is_dir() else (), key=lambda one: one.name):
        if file.name.endswith(".po"):
            with file.open("rb") as stream:
                found[file.name] = read_po(stream, locale=tag, abort_invalid=True)
    return found


@cache
def translations(tag: str) -> dict[tuple[str, str], tuple[str, ...]]:
    """Reads all the .po files of a language into one table.

    The key is a message's context and its English singular. The value holds the translated forms.
    """
    forms = {}
    for catalog in po_files(tag).values():
        for message in catalog:
            english = message.id if isinstance(message.id, str) else message.id[0]
            given = (message.string,) if isinstance(message.string, str) else message.string
            if english and not message.fuzzy and (filled := tuple(filter(None, given or ()))):
                forms[message.context or "", english] = filled
    return forms


def plural_form(tag: str, number: int) -> int:
    """Returns the index of the plural form that a number takes in a language.

    The rules are written here because Babel's releases disagree on how many forms Italian has.
    """
    if number == 1:
        return 0
    # Romanian puts "de" after 20 to 100, 120 to 200, and so on: "20 de ediții".
    if tag == "ro" and number != 0 and not 1 <= number % 100 <= 19:
        return 2
    return 1


def language() -> str:
    """Returns the reader's language.

    It comes from the first of these that names one: `?lang=`, the cookie, `Accept-Language` and the
    settings.
    """
    try:
        chosen: str = g.language
    except AttributeError:
        chosen = g.language = _choose()
    return chosen


def _choose() -> str:
    for tag in (request.args.get(SWITCH), request.cookies.get(SWITCH)):
        if tag in LANGUAGES:
            return str(tag)
    # Werkzeug's best match would put `en;q=0.5` before `it-CH`.
    for wanted, quality in request.accept_languages:
        tag = wanted.lower().replace("_", "-").partition("-")[0]
        if quality and tag in LANGUAGES:
            return tag
    return str(settings().site.language)


def with_language(response: Response) -> Response:
    """Adds the language headers and the cookie to an answer that used the reader's language.

    Other answers get none, so a cache keeps one copy of the RDF for all languages.
    """
    if "language" in g:
        response.vary.update(("Accept-Language", "Cookie"))
        response.headers["Content-Language"] = g.language
        if request.args.get(SWITCH) == g.language:
            response.set_cookie(
                SWITCH, g.language, _YEAR_SECONDS, path=link(), httponly=True, samesite="Lax"
            )
    return response


def switches() -> dict[str, str]:
    """Returns the link to this page in each language."""
    others = [(name, value) for name, value in request.args.items(multi=True) if name != SWITCH]
    start = f"?{urlencode(others)}&" if others else "?"
    return {tag: f"{start}{SWITCH}={tag}" for tag in LANGUAGES}


def N_(message: str) -> str:
    """Marks a message in a table for translation. A page later passes it to `translated`."""
    return message


def translated(message: str, context: str = "") -> str:
    """Translates a message that is held in a variable. Any other text is returned as it is."""
    forms = translations(language()).get((context, message))
    return forms[0] if forms else message


@lru_cache(maxsize=1024)
def reworded(message: str, context: str, tag: str) -> str:
    """Translates a message whose placeholders another layer has already filled in.

    Returns an empty string if there is no translation.
    """
    for pattern, translation in _patterns(context, tag):
        if found := pattern.fullmatch(message):
            return translation % found.groupdict()
    return ""


@cache
def _patterns(context: str, tag: str) -> list[tuple[re.Pattern[str], str]]:
    """Pairs each translation with a pattern that matches its English message, filled in."""
    return [
        (re.compile(re.sub(r"%\\\((\w+)\\\)s", r"(?P<\1>.+)", re.escape(english))), forms[0])
        for (within, english), forms in translations(tag).items()
        if within == context
    ]


def plural_message(singular: str, plural: str, number: int) -> str:
    """Returns the translated form that fits the number. Its placeholders are not filled in."""
    tag = language()
    forms = translations(tag).get(("", singular), ())
    form = plural_form(tag, number)
    if form < len(forms):
        return forms[form]
    return singular if number == 1 else plural


def gettext(message: str, /, **values: object) -> str:
    return translated(message) % values


def pgettext(context: str, message: str, /, **values: object) -> str:
    return translated(message, context) % values


def ngettext(singular: str, plural: str, number: int, /, **values: object) -> str:
    """Translates a message that counts. `%(num)s` becomes the number, with thousands marked."""
    return plural_message(singular, plural, number) % {**values, "num": figure(number)}


def word(concept: Concept) -> str:
    """Returns a code's label in the reader's language, from its list or else from a .po file."""
    return concept.columns.get(language()) or translated(concept.label, concept.scheme)


def figure(number: int) -> str:
    return str(number) if number < 1000 else f"{number:,}".replace(",", _thousands(language()))


def day(text: str) -> str:
    """Writes out, in words, the day of an ISO 8601 date or time."""
    return _day(text[:10], language())


@cache
def _thousands(tag: str) -> str:
    return get_group_symbol(tag)


@lru_cache(maxsize=1024)
def _day(text: str, tag: str) -> str:
    try:
        return format_date(date.fromisoformat(text), "long", "en_GB" if tag == "en" else tag)
    except ValueError:
        return text
