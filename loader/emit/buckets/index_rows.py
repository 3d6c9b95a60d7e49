"""Makes the rows that an entity or a record has in a snapshot's index."""

from collections.abc import Iterator

from operum.loader.emit.writers.entities import EmittedEntity
from operum.store.index.rows import Entry, IndexRow
from operum.store.search.search_table import search_row_of


def rows_of(entity: EmittedEntity) -> Iterator[IndexRow]:
    if record_rows := entity.record_rows:
        yield record_rows.public
        yield from record_rows.placings
    if values := entity.writer_result:
        entry = Entry(entity.path, values.label, values.byline, values.filing, values.size)
        yield entry
        if values.titles:
            yield search_row_of(entry, values.titles, values.other)
