"""Lists the rule books, and reads each one's descriptor and shapes from its folder."""

import tomllib
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from pkgutil import resolve_name
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Struct

from operum.shapes.errors import ShapesError
from operum.shapes.patterns import PatternPart, expand_parts, read_parts
from operum.shapes.reading import Document

# Each id is the name of a folder here. The books are applied to a record in this order, so where
# two of them claim one heading, or the facts of one record, the later book has its way.
BOOK_IDS = (
    "core",
    "aacr2",
    "rism",
    "sbn-music",
    "sbn-works",
    "sbn-graphics",
)
# A library's own shapes are listed under this id.
LOCAL = "local"

_DialectName = Literal["marc21", "rism", "unimarc"]
_ClassName = Annotated[str, Meta(pattern=r"^op:\w+$")]


class BookClasses(Struct, frozen=True, forbid_unknown_fields=True):
    """Names the RDF classes that say that a node is under a book. Its shapes target them."""

    heading: _ClassName = ""
    variant: _ClassName = ""
    """A variant heading has this class, or else the class of a heading."""
    record: _ClassName = ""
    """The node with the facts of a whole record has this class."""
    field: _ClassName = ""
    """A field that the rules judge by itself has this class."""


class Book(Struct, frozen=True, forbid_unknown_fields=True):
    """Describes a rule book, as the `book.toml` in its folder does.

    `governs`, `facts` and `corrections` name the loader's code as `module:name`. Only the loader
    imports that code, so the pages can list the books without it.
    """

    id: str
    title: str
    short_title: str = ""
    """The pages show this title instead, if there is one."""
    dialect: Literal[_DialectName, ""] = ""
    """The book is written for records in this dialect."""
    other_dialects: tuple[_DialectName, ...] = ()
    """It accepts these too, if the library names it and names no book that is written for them."""
    reads_in_own_dialect: bool = False
    """If true, a record that the book accepts in that way is read as one of the book's dialect."""
    governs: str = ""
    """Under `auto`, this function picks the book's records. Without it, all of the dialect are."""
    facts: str = ""
    """This function puts a record's headings under the book, and adds the facts."""
    corrections: str = ""
    """This table has a correction for each rule that can propose one."""
    classes: BookClasses = BookClasses()


def _read_book(name: str) -> Book:
    try:
        text = (files("operum.shapes") / name / "book.toml").read_text(encoding="utf-8")
        book = msgspec.convert({**tomllib.loads(text), "id": name}, Book)
    except (OSError, tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise ShapesError(f"shapes/{name}/book.toml cannot be read: {error}") from error
    if bool(book.dialect) != bool(book.facts):
        raise ShapesError(f"shapes/{name}/book.toml must give “dialect” and “facts” together.")
    return book


# Lists show Operum's own model first, and then the books in alphabetical order.
BOOKS = {name: _read_book(name) for name in ("core", *sorted(set(BOOK_IDS) - {"core"}))}


@cache
def chosen_books(choice: str) -> frozenset[str] | None:
    """Returns the ids in a list with commas between them, or None for `auto`."""
    names = [name.strip() for name in choice.split(",")]
    if names == ["auto"]:
        return None
    for name in names:
        if name not in BOOKS:
            raise ShapesError(
                f"There is no rule book “{name}”. Give auto, or some of {', '.join(BOOKS)}."
            )
    return frozenset(names)


@cache
def book_code(name: str) -> Any:
    """Imports the function or table that a descriptor names as `module:name`."""
    try:
        return resolve_name(name)
    except (ImportError, AttributeError, ValueError) as error:
        raise ShapesError(
            f"A book.toml names “{name}”, which cannot be imported: {error}"
        ) from error


@cache
def book_class(book: str, kind: Literal["heading", "variant", "record", "field"]) -> str:
    """Returns the class that a node of this kind has under the book."""
    if book not in BOOKS:
        raise ShapesError(f"A book's code names “{book}”, which is not in BOOK_IDS.")
    name: str = getattr(BOOKS[book].classes, kind)
    if name:
        return name
    if kind == "variant":
        return book_class(book, "heading")
    raise ShapesError(f"shapes/{book}/book.toml must give “{kind}” under [classes].")


def parts_of(book: str) -> dict[str, PatternPart]:
    """Returns the named parts that the book's patterns may use."""
    folder = files("operum.shapes")
    found = (folder / "patterns.toml", folder / book / "patterns.toml")
    return read_parts(*(file.read_text(encoding="utf-8") for file in found if file.is_file()))


def turtle_as_written(book: str) -> str:
    """Returns the book's Turtle files as one document, with the names of parts still in it."""
    return "\n".join(file.read_text(encoding="utf-8") for file in _turtle_files(book))


def check_turtle_files(book: str) -> None:
    """Reads each of the book's files by itself, so that an error gives the file and its line."""
    for file in _turtle_files(book):
        try:
            Document(file.read_text(encoding="utf-8"))
        except ShapesError as error:
            raise ShapesError(f"shapes/{book}/{file.name}: {error}") from error


def _turtle_files(book: str) -> list[Traversable]:
    found = sorted((files("operum.shapes") / book).iterdir(), key=lambda file: file.name)
    return [file for file in found if file.name.endswith(".ttl")]


@cache
def turtle_of(book: str) -> str:
    """Returns the book's shapes as standard SHACL."""
    try:
        return expand_parts(turtle_as_written(book), parts_of(book))
    except (ShapesError, tomllib.TOMLDecodeError) as error:
        raise ShapesError(f"The patterns of shapes/{book}: {error}") from error
