"""Parameters of a request. A bad one gets a 400 that says what would do."""

import re
from collections.abc import Sequence

from flask import request
from werkzeug.exceptions import BadRequest

from operum.web.language import gettext

_PAGE_NUMBER = re.compile(r"[1-9][0-9]{0,8}")


def page_number() -> int:
    text = request.args.get("page") or "1"
    if not _PAGE_NUMBER.fullmatch(text):
        raise BadRequest(gettext("The page must be a number, from 1 up."))
    return int(text)


def one_of(name: str, choices: Sequence[str]) -> str:
    """The first choice is the default."""
    value = request.args.get(name) or choices[0]
    if value not in choices:
        said = gettext("The %(name)s must be one of: %(list)s.", name=name, list=", ".join(choices))
        raise BadRequest(said)
    return value
