"""Defines the command `heading`, which composes headings from their parts and parses them."""

import codecs
import io
import json
import re
import sys
from collections.abc import Iterator
from typing import Any, cast

import click

from operum.cli.failure import DONE, FAILED, one_line

_EXAMPLE = '{"style": "aacr2", "parts": {"title": "Beowulf"}}'
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNDECODED = re.compile("[\x00\ud800-\udfff]")


class LineError(Exception):
    """An input line says neither what to compose nor what to parse."""


@click.command()
@click.argument("files", metavar="[FILE]…", nargs=-1, type=click.File("rb"))
@click.option(
    "--language",
    type=click.Choice(["en", "ro"]),
    default="en",
    show_default=True,
    help="The language of cataloguing, for the style aacr2.",
)
@click.option("--parse", is_flag=True, help="Parse each line's heading, even if it has parts.")
def heading(files: tuple[io.BufferedReader, ...], language: str, parse: bool) -> int:
    """Compose a heading from its parts, or parse one.

    Reads one JSON object a line, from the files or standard input, and prints one line for each.
    The styles are aacr2, sbn-works, sbn-music, sbn-marc and rism.

    \b
    {"style": "aacr2", "parts": {"title": "Symphonies", "number": "5"}}
    {"style": "aacr2", "heading": "Symphonies, no. 5"}
    {"element": "dimensions", "text": "70 x 50 cm"}

    The last kind gives the coded values in an element of a print's or drawing's description.
    A line that makes no sense gives an empty line, and an error that names the part.
    """
    from operum.headings import PartsError

    status = DONE
    for file in files or (cast("io.BufferedReader", sys.stdin.buffer),):
        name = "" if file.name == "<stdin>" else f"{file.name}, "
        for number, line in enumerate(_lines(file), 1):
            try:
                click.echo(_answer(_request(line), language, parse) if line else "")
            except (LineError, PartsError) as error:
                click.echo("")
                click.echo(one_line(f"operum: {name}line {number}: {error}"), err=True)
                status = FAILED
    return status


def _lines(file: io.BufferedReader) -> Iterator[str]:
    """Reads lines in UTF-8, or in the encoding that a byte-order mark declares.

    Files that were joined have several marks, so every line is stripped of them.
    """
    start = file.peek(4)
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), "utf-8")
    for line in io.TextIOWrapper(file, encoding, "surrogateescape"):
        yield line.strip().strip("\ufeff\x1a")


def _request(line: str) -> dict[str, Any]:
    if _UNDECODED.search(line):
        raise LineError("is not UTF-8; save the file as UTF-8")
    try:
        request = json.loads(line, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        where = f" (column {error.colno})" if isinstance(error, json.JSONDecodeError) else ""
        raise LineError(f"is not JSON{where}; write one object a line, as {_EXAMPLE}") from None
    if not isinstance(request, dict):
        raise LineError(f"is not an object; write one object a line, as {_EXAMPLE}")
    return request


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for name, value in pairs:
        if name in keys:
            raise LineError(f"{name}: is given twice; keep one, or make it a list")
        keys[name] = value
    return keys


def _coded(element: object, text: object) -> str:
    from operum.headings.graphics import coded_values

    if not (isinstance(element, str) and isinstance(text, str)) or _UNDECODED.search(text):
        raise LineError("element and text: must be text in quotation marks")
    return json.dumps(
        {"element": element, "coded": coded_values(element, text)}, ensure_ascii=False
    )


def _answer(request: dict[str, Any], language: str, parse: bool) -> str:
    from operum.headings import compose, parse_heading, parts_from_json, parts_to_json

    if "element" in request and "text" in request:
        return _coded(request["element"], request["text"])
    style: Any = request.get("style")
    if request.get("parts") is not None and not parse:
        return compose(parts_from_json(request["parts"]), style, language)
    text = request.get("heading")
    if text is None:
        missing = "heading: is missing" if parse else "parts: is missing, and so is heading"
        raise LineError(f"{missing}; there is nothing to {'parse' if parse else 'compose'}")
    if not isinstance(text, str) or _UNDECODED.search(text):
        raise LineError("heading: must be text in quotation marks")
    parts = parts_to_json(parse_heading(text, style, language))
    return json.dumps({"style": style, "parts": parts}, ensure_ascii=False)
