"""Defines what the writer of an entity returns besides the triples."""

from collections.abc import Sequence

from msgspec import Struct


class WriterResult(Struct, frozen=True):
    """The class of an entity, and the values by which it is listed and found."""

    rdf_class: str
    """Its BIBFRAME class. This is all that the validation of other batches learns of it."""
    label: str
    byline: str = ""
    filing: str = ""
    size: int = 0
    titles: Sequence[str] = ()
    """Its titles, or the names of an agent, subject or place. Without any, no search finds it."""
    other: Sequence[str] = ()
    """More words to find it by, and the values that `search_table.coded_term` makes."""
