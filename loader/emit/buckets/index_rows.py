"""Makes the rows that an entity or a record has in a snapshot's index."""

from collections.abc import Iterator

from operum.loader.emit.writers.entities import EmittedEntity
from operum.store.index.rows import Entry, IndexRow
from operum.store.search.search_table import searched


def rows_of(entity: EmittedEntity) -> Iterator[IndexRow]:
    if record_rows := entity.record_rows:
        yield record_rows.public
        yield from record_rows.placings
    if writer_result := entity.writer_result:
        entry = Entry(
            entity.path,
            writer_result.label,
            writer_result.byline,
            writer_result.filing,
            writer_result.size,
        )
        yield entry
        if writer_result.titles:
            yield searched(entry, writer_result.titles, writer_result.other)
