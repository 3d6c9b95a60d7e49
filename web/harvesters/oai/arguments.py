"""Checks the arguments of an OAI-PMH request, and reads and writes resumption tokens."""

import re
from base64 import b64decode, urlsafe_b64encode
from datetime import datetime
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from operum.store.index.oai_repository import LAST_SERIAL

TOKEN = "resumptionToken"

_LIST_ARGUMENTS = ({"metadataPrefix"}, {"from", "until", "set", TOKEN})
_REQUIRED_AND_OPTIONAL: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {TOKEN}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST_ARGUMENTS,
    "ListRecords": _LIST_ARGUMENTS,
}
_NAME = r"[A-Za-z0-9\-_.!~*'()]+"
_TIME = "[0-9]{4}-[0-9]{2}-[0-9]{2}(T([01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}Z)?"
_PATTERNS = {"metadataPrefix": _NAME, "set": f"{_NAME}(:{_NAME})*", "from": _TIME, "until": _TIME}
_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:(?!/)([\w\-.!~*'();/?:@&=+$,]|%[0-9A-F]{2})+", re.ASCII)

_Count = Annotated[int, Meta(ge=0, le=LAST_SERIAL)]


class OaiError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class ListPosition(Struct, frozen=True, array_like=True, forbid_unknown_fields=True):
    """Says which list was asked for, and how much of it has been sent.

    The resumption token carries all of this, so the server remembers nothing.
    """

    prefix: str
    set: str
    earliest: str
    latest: str
    after: _Count = 0
    cursor: _Count = 0

    @property
    def token(self) -> str:
        return urlsafe_b64encode(msgspec.json.encode(self)).decode().rstrip("=")


def check_arguments(given: list[tuple[str, str]]) -> dict[str, str]:
    verbs = [value for name, value in given if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _REQUIRED_AND_OPTIONAL:
        raise OaiError("badVerb", f"Give one verb, of: {', '.join(_REQUIRED_AND_OPTIONAL)}.")
    arguments = dict(given)
    if len(arguments) < len(given):
        raise OaiError("badArgument", "An argument is repeated.")
    if fault := _fault(arguments):
        raise OaiError("badArgument", fault)
    return arguments


def _fault(arguments: dict[str, str]) -> str:
    verb, names = arguments["verb"], arguments.keys() - {"verb"}
    required, optional = _REQUIRED_AND_OPTIONAL[verb]
    if unknown := names - required - optional:
        return f"{verb} does not take {min(unknown)!r}."
    if TOKEN in names:
        return f"{TOKEN} takes no other argument beside it." if len(names) > 1 else ""
    if missing := {name for name in required if not arguments.get(name)}:
        return f"{verb} needs {min(missing)}."
    for name in sorted(names & _PATTERNS.keys()):
        if not re.fullmatch(_PATTERNS[name], arguments[name]):
            fault = f"The value of {name} is malformed."
            if _PATTERNS[name] == _TIME:
                fault += " Write YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ."
            return fault
    return _fault_of_times([arguments[name] for name in ("from", "until") if name in names])


def _fault_of_times(times: list[str]) -> str:
    for time in times:
        try:
            datetime.fromisoformat(time)
        except ValueError:
            return f"There is no such time as {time}."
    if len(set(map(len, times))) > 1:
        return "from and until must both be days, or both be seconds."
    return "from is later than until." if times != sorted(times) else ""


def arguments_to_echo(arguments: dict[str, str]) -> dict[str, str]:
    """Returns the arguments that the reply repeats.

    An identifier that is not a URI is left out, because the schema does not allow it.
    """
    return {
        name: value
        for name, value in arguments.items()
        if name != "identifier" or _URI.fullmatch(value)
    }


def list_position(arguments: dict[str, str]) -> ListPosition:
    if TOKEN in arguments:
        try:
            text = arguments[TOKEN]
            # The token has lost the padding that makes base64 a multiple of four characters long.
            padding = "=" * (-len(text) % 4)
            data = b64decode(text + padding, b"-_", validate=True)
            return msgspec.json.decode(data, type=ListPosition)
        except (ValueError, msgspec.DecodeError):
            raise no_such_token() from None
    until = arguments.get("until", "")
    # Times are compared as text, and a bare day sorts before all the seconds of that day.
    latest = f"{until}T23:59:59Z" if until and "T" not in until else until
    prefix, earliest = arguments["metadataPrefix"], arguments.get("from", "")
    return ListPosition(prefix, arguments.get("set", ""), earliest, latest)


def no_such_token() -> OaiError:
    return OaiError("badResumptionToken", "This server gave no such token.")
