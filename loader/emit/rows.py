"""The rows that an entity or a record has in a snapshot's index."""

from collections.abc import Iterator

from operum.loader.emit.entities import EmittedEntity
from operum.store.index.rows import Entry, IndexRow
from operum.store.search.search_table import searched


def rows_of(entity: EmittedEntity) -> Iterator[IndexRow]:
    if served := entity.served:
        yield served.public
        yield from served.placings
    if written := entity.written:
        entry = Entry(entity.path, written.label, written.byline, written.filing, written.size)
        yield entry
        if written.titles:
            yield searched(entry, written.titles, written.other)
