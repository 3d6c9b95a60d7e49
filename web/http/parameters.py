"""Reads a request's parameters. A bad value gets a 400 that says which values are allowed."""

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
    """Returns a parameter that must be one of the choices. The first choice is the default."""
    value = request.args.get(name) or choices[0]
    if value not in choices:
        message = gettext(
            "The %(name)s must be one of: %(list)s.", name=name, list=", ".join(choices)
        )
        raise BadRequest(message)
    return value
