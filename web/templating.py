"""Sets up Jinja: where templates are found, and the functions and filters that all can use."""

from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

from flask import Flask
from flask.templating import Environment
from jinja2 import ChoiceLoader, FileSystemLoader, PrefixLoader
from markupsafe import Markup

from operum.ontology.iris import web_address
from operum.web import language, site

_ORIGINALS = "operum"
"""Operum's own templates also have this prefix, so a library can extend `operum/base.html`."""


class _Environment(Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Returns a plain dictionary.

        Jinja's own chain of maps is slow to copy for every block and import.
        """
        return {**self.globals, **(d or {})}


def set_up(app: Flask, overrides: Path) -> None:
    app.jinja_environment = _Environment
    own = FileSystemLoader(Path(__file__).with_name("templates"))
    app.jinja_options = {
        "loader": ChoiceLoader([FileSystemLoader(overrides), own, PrefixLoader({_ORIGINALS: own})]),
        "extensions": ["jinja2.ext.i18n"],
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    environment = app.jinja_env
    environment.newstyle_gettext = True  # type: ignore[attr-defined]
    environment.policies["ext.i18n.trimmed"] = True
    environment.globals.update(
        settings=site.settings,
        snapshot=site.snapshot,
        link=site.link,
        href=site.href,
        LANGUAGES=language.LANGUAGES,
        language=language.language,
        switches=language.switches,
        N_=language.N_,
        _=_gettext,
        gettext=_gettext,
        pgettext=_pgettext,
        ngettext=_ngettext,
    )
    environment.filters.update(
        figure=language.figure,
        day=language.day,
        translated=language.translated,
        word=language.word,
        sentence=sentence,
    )
    environment.tests["web_address"] = web_address


def sentence(text: str) -> str:
    """Makes the first letter a capital. Jinja's `capitalize` would also lower all the others."""
    return text[:1].upper() + text[1:]


def _markup(message: str, values: dict[str, object]) -> Markup:
    """Fills in a message. The message may hold markup, but the values are escaped."""
    return Markup(message) % values if "%" in message else Markup(message)


def _gettext(message: str, /, **values: object) -> Markup:
    return _markup(language.translated(message), values)


def _pgettext(context: str, message: str, /, **values: object) -> Markup:
    return _markup(language.translated(message, context), values)


def _ngettext(singular: str, plural: str, number: int, /, **values: object) -> Markup:
    values["num"] = language.figure(number)
    return _markup(language.plural_message(singular, plural, number), values)
