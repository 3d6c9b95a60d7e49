"""The rule books. Each has a folder of Turtle files under its id."""

from functools import cache
from importlib.resources import files
from tomllib import TOMLDecodeError

from msgspec import Struct

from operum.shapes.errors import ShapesError
from operum.shapes.patterns import PatternPart, expand_parts, read_parts


class Book(Struct, frozen=True):
    id: str
    title: str


BOOKS = {
    book.id: book
    for book in (
        Book("core", "Operum's own model"),
        Book("aacr2", "Titluri uniforme (AACR2, chapter 25, with Library of Congress practice)"),
        Book("rism", "RISM: Titolo uniforme (240)"),
        Book("sbn-graphics", "Linee guida alla catalogazione in SBN: materiale grafico"),
        Book("sbn-music", "Titolo uniforme musicale in Indice 2"),
        Book("sbn-works", "Titolo dell’Opera"),
    )
}
# What a library's own shapes are listed under.
LOCAL = "local"


@cache
def chosen_books(choice: str) -> frozenset[str] | None:
    """The books in a comma list, or None for `auto`."""
    names = [name.strip() for name in choice.split(",")]
    if names == ["auto"]:
        return None
    for name in names:
        if name not in BOOKS:
            raise ShapesError(
                f"There is no rule book “{name}”. Give auto, or some of {', '.join(BOOKS)}."
            )
    return frozenset(names)


def parts_of(book: str) -> dict[str, PatternPart]:
    """Returns the named parts that the book's patterns may use."""
    folder = files("operum.shapes")
    found = (folder / "patterns.toml", folder / book / "patterns.toml")
    return read_parts(*(file.read_text(encoding="utf-8") for file in found if file.is_file()))


def turtle_as_written(book: str) -> str:
    """Returns the book's Turtle files as one document, with the names of parts still in it."""
    folder = files("operum.shapes") / book
    found = sorted(folder.iterdir(), key=lambda file: file.name) if folder.is_dir() else []
    return "\n".join(one.read_text(encoding="utf-8") for one in found if one.name.endswith(".ttl"))


@cache
def turtle_of(book: str) -> str:
    """Returns the book's shapes as standard SHACL."""
    try:
        return expand_parts(turtle_as_written(book), parts_of(book))
    except (ShapesError, TOMLDecodeError) as error:
        raise ShapesError(f"The patterns of shapes/{book}: {error}") from error
