"""Finds the site's messages in its code and its templates.

`python -m operum.web.messages it` prints those that have no Italian translation.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import write_po

from operum.web.language import plural_form, translations

_METHODS = (("**.py", "python"), ("templates/**.html", "jinja2.ext:babel_extract"))
_OPTIONS = {"templates/**.html": {"trimmed": "true", "newstyle_gettext": "true", "silent": "false"}}

Message = tuple[str, str | tuple[str, ...], str]
"""A message has a context, a text (or a singular and a plural), and the name of its file."""


def messages(folder: Path = Path(__file__).parent) -> Iterator[Message]:
    # Babel's own filter would skip a folder whose name starts with a dot or an underscore.
    found = extract_from_dir(
        folder, _METHODS, _OPTIONS, DEFAULT_KEYWORDS, directory_filter=lambda _: True
    )
    for file, _, text, _, context in found:
        yield context or "", text if isinstance(text, str) else tuple(text[:2]), file


def untranslated(tag: str, found: list[Message]) -> Catalog:
    known = translations(tag)
    plurals = len({plural_form(tag, number) for number in range(100)})
    missing = Catalog(locale=tag)
    missing.mime_headers = [("Plural-Forms", f"nplurals={plurals};")]
    for context, text, file in found:
        forms = known.get((context, text if isinstance(text, str) else text[0]), ())
        if len(forms) < (1 if isinstance(text, str) else plurals):
            missing.add(text, locations=[(file, 0)], context=context or None)
    return missing


if __name__ == "__main__":
    missing = untranslated(sys.argv[1], list(messages()))
    write_po(sys.stdout.buffer, missing, width=0, omit_header=True)
