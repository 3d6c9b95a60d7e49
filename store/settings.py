"""Reads and writes `operum.toml`, and declares each setting with its default and its help."""

import json
import re
import textwrap
import tomllib
from collections.abc import Iterator
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import msgspec
import tomlkit
from msgspec import Meta, Struct, field
from tomlkit.items import Table

from operum.marc import DEFAULT_PRIVATE_FIELDS, MarcError, Privacy
from operum.ontology.iris import web_address
from operum.store.errors import CatalogueError

DEFAULT_BASE_URL = "http://127.0.0.1:8000/"

_ENDPOINT = re.compile(
    r"https?://([\w-]+(\.[\w-]+)*|\[[0-9A-Fa-f:]+\])(:(?P<port>\d+))?(/[!-~]*)?", re.ASCII
)
_ABSOLUTE_IRI = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]*')


class Section(Struct, frozen=True, forbid_unknown_fields=True):
    """A table of the file. Unknown keys are refused, so that a misspelt setting is noticed."""


class Limits(Section, frozen=True):
    query_time_ms: Annotated[
        int, Meta(gt=0, description="A public SPARQL query is stopped after this long.")
    ] = 10_000
    query_length_bytes: Annotated[
        int, Meta(gt=0, description="A longer public query is refused.")
    ] = 100_000
    query_result_mb: Annotated[
        int, Meta(gt=0, description="A public query with a larger result is refused.")
    ] = 50
    query_memory_mb: Annotated[
        int, Meta(gt=0, description="A public query that needs more memory is stopped.")
    ] = 1024
    queries_at_once: Annotated[
        int, Meta(gt=0, description="How many public queries may run at the same time.")
    ] = 2
    check_upload_kb: Annotated[
        int, Meta(gt=0, description="The page /check refuses a larger upload.")
    ] = 2048


class Sparql(Section, frozen=True):
    endpoint: Annotated[
        str,
        Meta(description="The query address of an outside triple store that answers for /sparql."),
    ] = ""
    graph: Annotated[
        str,
        Meta(description="The IRI of the graph in that store. If empty, its default graph."),
    ] = ""

    def __post_init__(self) -> None:
        address = _ENDPOINT.fullmatch(self.endpoint)
        if self.endpoint and not (address and int(address["port"] or 0) < 2**16):
            raise ValueError(
                "`endpoint` must be an address such as http://127.0.0.1:8890/sparql, "
                "in ASCII and with no user name"
            )
        if self.graph and not _ABSOLUTE_IRI.fullmatch(self.graph):
            raise ValueError("`graph` must be an IRI, such as https://data.example.org/")


class Rules(Section, frozen=True):
    books: Annotated[
        str,
        Meta(description="The rule books to check: `auto`, or their ids with commas between them."),
    ] = "auto"
    off: Annotated[tuple[str, ...], Meta(description="Ids of rules that are not checked.")] = ()
    severity: Annotated[
        dict[str, Literal["violation", "warning", "info"]],
        Meta(description="For a rule's id, another severity: `violation`, `warning` or `info`."),
    ] = {}
    shapes: Annotated[
        tuple[str, ...],
        Meta(description="Turtle files of your own SHACL shapes, relative to this folder."),
    ] = ()


def _replacing(dialect: str) -> Meta:
    """Returns the help of a list that replaces the defaults."""
    return Meta(
        description=f"A list named `{dialect}` replaces the default private fields. Each default "
        f"that it leaves out becomes public. To hide more fields, use `add_to_{dialect}`."
    )


class Private(Section, frozen=True):
    add_to_marc21: Annotated[
        tuple[str, ...],
        Meta(description="More fields to hide in MARC 21 and RISM records, such as `59X`."),
    ] = ()
    add_to_rism: Annotated[
        tuple[str, ...], Meta(description="More fields to hide in RISM records only.")
    ] = ()
    add_to_unimarc: Annotated[
        tuple[str, ...],
        Meta(description="More fields to hide in UNIMARC records, such as `995$o`."),
    ] = ()
    withhold: Annotated[
        tuple[str, ...],
        Meta(description="Conditions that hide a whole record, such as `999$a=staff only`."),
    ] = ()
    marc21: Annotated[tuple[str, ...], _replacing("marc21")] = DEFAULT_PRIVATE_FIELDS["marc21"]
    rism: Annotated[tuple[str, ...], _replacing("rism")] = DEFAULT_PRIVATE_FIELDS["rism"]
    unimarc: Annotated[tuple[str, ...], _replacing("unimarc")] = DEFAULT_PRIVATE_FIELDS["unimarc"]

    def filter(self) -> Privacy:
        fields = {
            "marc21": self.marc21 + self.add_to_marc21,
            "rism": self.rism + self.add_to_rism,
            "unimarc": self.unimarc + self.add_to_unimarc,
        }
        return Privacy(fields, self.withhold)

    def warnings(self) -> Iterator[str]:
        """Gives a warning for each list that makes some of the default private fields public."""
        for dialect, entries in self.filter().public_defaults().items():
            yield (
                f"the list `{dialect}` under [private] replaces the default list, and makes these "
                f"fields public: {', '.join(entries)}. To keep them private, move your entries to "
                f"`add_to_{dialect}`, delete the list `{dialect}`, and load again."
            )


class Appearance(Section, frozen=True):
    logo: Annotated[
        str, Meta(description="An image file for the top of every page, relative to this folder.")
    ] = ""
    colour: Annotated[
        str,
        Meta(
            pattern="^(#[0-9A-Fa-f]{6})?$",
            description="The site's colour, such as `#7a1f2b`. Empty for Operum's own.",
        ),
    ] = ""
    language: Annotated[
        Literal["en", "it", "ro"],
        Meta(description="The pages' language, where a browser asks for none of en, it and ro."),
    ] = "en"
    cataloguers_pages: Annotated[
        bool, Meta(description="Whether /quality, /rules, /check and /compose are served.")
    ] = True


class Settings(Section, frozen=True):
    title: Annotated[str, Meta(description="The catalogue's name, on every page.")] = "Catalogue"
    base_url: Annotated[
        str, Meta(description="The site's public address. Every IRI starts with it.")
    ] = DEFAULT_BASE_URL
    licence: Annotated[
        str, Meta(description="The address of the data's licence. None is claimed if empty.")
    ] = ""
    contact: Annotated[str, Meta(description="An e-mail address for questions on the data.")] = ""
    site: Appearance = field(default_factory=Appearance)
    limits: Limits = field(default_factory=Limits)
    sparql: Sparql = field(default_factory=Sparql)
    rules: Rules = field(default_factory=Rules)
    private: Private = field(default_factory=Private)


def base_url(text: str) -> str:
    """Checks the address, and returns it with the closing slash that IRIs are built on."""
    address = web_address(text)
    if not address.startswith("http") or "?" in address or "#" in address:
        raise CatalogueError(
            f"{text!r} is no base URL: give an address such as https://data.example.org/"
        )
    return address.rstrip("/") + "/"


def read_settings(file: Path) -> Settings:
    """Returns the settings in the file, or the defaults if the file does not exist."""
    if not file.exists():
        return Settings()
    try:
        given = tomllib.loads(_text(file))
        settings = msgspec.convert(given, Settings)
        settings.private.filter()  # This raises MarcError if an entry is wrong.
        return msgspec.structs.replace(settings, base_url=base_url(settings.base_url))
    except UnicodeDecodeError:
        raise CatalogueError(f"{file}: not in UTF-8; save it again as UTF-8") from None
    except msgspec.ValidationError as error:
        raise CatalogueError(f"{file}: {_in_plain_words(error, given)}") from None
    except tomllib.TOMLDecodeError as error:
        raise CatalogueError(f"{file}: {_syntax_error(error, _text(file))}") from None
    except (MarcError, CatalogueError) as error:
        raise CatalogueError(f"{file}: {error}") from None


def _syntax_error(error: tomllib.TOMLDecodeError, text: str) -> str:
    """Adds the faulty line, and advice on the slips that come from pasting an example."""
    place = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1].strip("\r") if place else ""
    message = f"{error}: {line[:80]!r}" if line else str(error)
    if str(error).startswith(("Cannot declare", "Cannot overwrite")):
        return (
            f"{message}. A section or setting may appear only once. Put your new lines into the "
            "section that is already there."
        )
    if re.search("[\N{NO-BREAK SPACE}“”‘’]", line):
        return f"{message}. Use only ordinary spaces and straight quotation marks."
    return message


def _in_plain_words(error: msgspec.ValidationError, given: dict[str, Any]) -> str:
    """Rewords the error for a librarian. For a wrong value, it adds the default and the help."""
    cause = str(error).replace("Object contains unknown field", "There is no setting")
    if place := re.search(r" - at `\$\.([\w.]+)[^`]*`$", cause):
        *sections, key = place[1].split(".")
        for name, default, help_text in declared(reduce(getattr, sections, Settings())):
            if name == key and help_text:
                values = reduce(getitem, sections, given)[key], default
                wrong, usual = (json.dumps(one, ensure_ascii=False, default=str) for one in values)
                return f"`{place[1]}` cannot be {wrong}; its default is {usual}. {help_text}"
    return cause.replace("- at `$.", "at `")


def _text(file: Path) -> str:
    data = file.read_bytes()
    return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")


def write_settings(file: Path, settings: Settings) -> None:
    """Writes a new file that shows every setting with its help."""
    document = tomlkit.document()
    _fill(document, settings)
    draft = file.with_name(f".{file.name}.new")
    draft.write_text(tomlkit.dumps(document), encoding="utf-8")
    draft.replace(file)


def with_base_url(file: Path, address: str) -> str:
    """Returns the file's text with another base URL. The other lines stay as they are."""
    document = tomlkit.parse(_text(file))
    document["base_url"] = address
    return tomlkit.dumps(document)


def declared(section: Section) -> Iterator[tuple[str, Any, str]]:
    """Gives the name, value and help of each setting. An inner section has an empty help."""
    for setting in msgspec.structs.fields(section):
        notes = get_args(setting.type)
        yield setting.name, getattr(section, setting.name), notes[1].description if notes else ""


def _fill(table: tomlkit.TOMLDocument | Table, section: Section) -> None:
    for name, value, help_text in declared(section):
        _add_comment(table, help_text)
        if isinstance(section, Private) and value == DEFAULT_PRIVATE_FIELDS.get(name):
            # The default list is only shown. The librarian then has no reason to edit it, and the
            # catalogue gets any field that a later release adds to the defaults.
            _add_comment(table, f"{name} = {json.dumps(value)}")
        elif isinstance(value, Section):
            inner = tomlkit.table()
            _fill(inner, value)
            table.add(name, inner)
        elif isinstance(value, dict):
            inline = tomlkit.inline_table()
            inline.update(value)
            table.add(name, inline)
        else:
            table.add(name, list(value) if isinstance(value, tuple) else value)


def _add_comment(table: tomlkit.TOMLDocument | Table, text: str) -> None:
    for line in textwrap.wrap(text, 96):
        table.add(tomlkit.comment(line))
