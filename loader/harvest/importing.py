"""Puts downloaded items into the record store. The server's copy wins, whatever its 005."""

import re
from collections.abc import Iterator
from contextlib import closing
from functools import cached_property
from hashlib import blake2b
from itertools import chain
from urllib.parse import unquote
from xml.sax.saxutils import escape

from msgspec import Struct
from msgspec.structs import replace

from operum.loader.harvest.client import HarvestError
from operum.loader.harvest.downloads import DownloadedItem, DownloadStore, ListProgress
from operum.loader.pipeline.build import BuildContext
from operum.loader.read.decoding import Flags, IncomingRecord, Rejection
from operum.loader.read.precedence import renumbered, winners
from operum.loader.read.storing import REJECTS, ReadResult, decoded, reject
from operum.marc import Container, Dialect, Kind, RawRecord, normal_number
from operum.store.records.harvests import Harvest, HarvestTables
from operum.store.records.oai_stamps import MARCXCHANGE
from operum.store.records.record_store import Key, Origin

_OPERUM_ITEM = re.compile(rf"oai:[^:]+:([A-Za-z0-9][\w.-]*)/({'|'.join(Kind)})/(.+)", re.ASCII)
_LONGEST_SOURCE = 64
_USUAL_SOURCE = Flags().source


class NothingReadableError(HarvestError):
    pass


class OperumSite(Struct, frozen=True):
    """A harvested server that is itself an Operum site."""

    base_url: str
    alias: str
    """The base URL that its addresses get in this catalogue."""
    keep_sources_apart: bool
    """Whether to refuse a source of the site that has the name of a source in this catalogue."""


class ItemImporter:
    def __init__(
        self, context: BuildContext, harvest: Harvest, flags: Flags, operum: OperumSite | None
    ) -> None:
        self._context, self._record_store, self._url = context, context.record_store, harvest.url
        self._flags, self._operum = flags, operum
        self._harvested = HarvestTables(context.record_store.database, harvest)
        self._sources: dict[str, str] = {}
        self._result = ReadResult()

    def store(self, downloads: DownloadStore, listings: list[ListProgress]) -> ReadResult:
        context, result = self._context, self._result
        result.read = downloads.count()
        records = chain.from_iterable(self._read(downloads, one.prefix) for one in listings)
        for done, (item, record) in enumerate(records, 1):
            if isinstance(record, Rejection):
                reject(record, result, context.folder / REJECTS, context.watcher)
            elif isinstance(record, IncomingRecord):
                self._store_item(item, record)
            if done % 500 == 0:
                context.watcher.progress("Reading", done, result.read)
        if result.rejected and not self._harvested.numbers().fetchone():
            raise NothingReadableError(
                f"{self._url}: not one record could be read as MARCXML; try another --prefix. "
                + result.findings[0].message
            )
        self._apply_deletions(downloads)
        for listing in listings:
            self._harvested.reach(listing.prefix, listing.since)
        return result

    def _read(
        self, downloads: DownloadStore, prefix: str
    ) -> Iterator[tuple[DownloadedItem, object]]:
        flags = self._flags
        if self._operum and prefix == MARCXCHANGE:
            flags = replace(flags, dialect=Dialect.UNIMARC)
        records = decoded(map(self._raw, downloads.records(prefix)), flags, self._context.workers)
        return zip(downloads.records(prefix), records, strict=True)

    def _raw(self, item: DownloadedItem) -> RawRecord:
        data, operum = item.metadata or b"", self._operum
        if operum and operum.alias != operum.base_url:
            old, new = (f">{escape(url)}work/" for url in (operum.base_url, operum.alias))
            data = data.replace(old.encode(), new.encode())
        return RawRecord(self._url, item.position, Container.XML, data, False, item.encoding)

    def _store_item(self, item: DownloadedItem, record: IncomingRecord) -> None:
        earlier = self._harvested.forget(item.identifier, item.prefix)
        kept = self._with_operum_key(item, record) or self._with_free_number(item, record, earlier)
        key = kept.stored.origin.parts
        if earlier and earlier != key:
            self._delete_if_unused(earlier)
        if kept.deleted:
            self._delete_if_unused(key)
            self._result.deleted += 1
            return
        held = self._record_store.find([key]) if self._harvested.identifiers_of(key) else []
        self._harvested.note(item.identifier, item.prefix, key)
        # Of two items that are one record, the newest 005 wins.
        older = held and kept.stored.changed and kept.stored.changed < held[0].changed
        if self._operum or not older:
            self._record_store.put(kept.stored)
            self._result.stored += 1

    def _with_operum_key(
        self, item: DownloadedItem, record: IncomingRecord
    ) -> IncomingRecord | None:
        """Takes the source and number from an Operum site's identifier. Returns None for others."""
        key = self._key_in(item.identifier)
        if key is None:
            return None
        source, _, number = key
        origin = replace(record.stored.origin, source=source, number=number)
        return replace(record, stored=replace(record.stored, origin=origin))

    def _key_in(self, identifier: str) -> Key | None:
        found = _OPERUM_ITEM.fullmatch(identifier) if self._operum else None
        if not found:
            return None
        source, kind, number = found.groups()
        return self._source_for(source), kind, unquote(number)

    def _source_for(self, theirs: str) -> str:
        if theirs not in self._sources:
            named = self._flags.source
            name = ".".join(one for one in (named, theirs) if one != _USUAL_SOURCE) or named
            if len(name) > _LONGEST_SOURCE:
                ending = f".{_hash(name)}"
                name = name[: _LONGEST_SOURCE - len(ending)] + ending
            if (
                self._operum
                and self._operum.keep_sources_apart
                and self._harvested.is_foreign(name)
            ):
                raise HarvestError(
                    f"{self._url} has a source named {name}, and so has this catalogue. Keep them "
                    f"apart with --source NAME, or add --source {_USUAL_SOURCE} if they are one"
                )
            self._sources[theirs] = name
        return self._sources[theirs]

    def _with_free_number(
        self, item: DownloadedItem, record: IncomingRecord, earlier: Key | None
    ) -> IncomingRecord:
        """Renumbers a record if another item has its control number for a different publication."""
        origin = record.stored.origin
        if earlier and self._is_numberless_update(origin, earlier):
            _, _, earlier_number = earlier
            origin = replace(origin, number=earlier_number)
            return replace(record, stored=replace(record.stored, origin=origin))
        with_hash = f"{origin.number}~{_hash(item.identifier)}"
        if earlier == (origin.source, origin.kind, with_hash):
            return renumbered(record, with_hash)
        if self._harvested.identifiers_of(origin.parts):
            rivals = [
                IncomingRecord(held, False, "") for held in self._record_store.find([origin.parts])
            ]
            if len(winners([record, *rivals])) > 1:
                return renumbered(record, with_hash)
        return record

    def _is_numberless_update(self, origin: Origin, earlier: Key) -> bool:
        """Tells whether a record without a control number replaces the item's earlier record.

        DSpace gives such records. Without this test, each change would give one a new address.
        """
        source, kind, number = earlier
        return (
            origin.number.startswith("~")
            and number.startswith("~")
            and (origin.source, origin.kind) == (source, kind)
            and not self._harvested.identifiers_of(earlier)
        )

    def _delete_if_unused(self, key: Key) -> None:
        """Deletes a record, unless another of the server's items still stands for it."""
        if not self._harvested.identifiers_of(key):
            source, kind, number = key
            self._record_store.delete(source, Kind(kind), number)

    def _apply_deletions(self, downloads: DownloadStore) -> None:
        """Applies the deletions.

        A deletion has only an identifier, and its record may have come from an export.
        """
        for item in downloads.deletions():
            key = self._harvested.forget(item.identifier, item.prefix)
            key = key or self._key_in(item.identifier)
            if key is None and self._identifiers_end_in_numbers:
                key = self._flags.source, Kind.BIBLIOGRAPHIC.value, _number_in(item.identifier)
            if key:
                self._delete_if_unused(key)
            self._result.deleted += 1

    @cached_property
    def _identifiers_end_in_numbers(self) -> bool:
        """Tells whether every identifier so far has ended in its record's control number."""
        with closing(self._harvested.numbers()) as pairs:
            first = pairs.fetchone()
            return bool(first) and all(
                _number_in(identifier) == number.partition("~")[0]
                for identifier, number in chain([first], pairs)
            )


def _number_in(identifier: str) -> str:
    return normal_number(re.split("[:/]", identifier)[-1])


def _hash(text: str) -> str:
    return blake2b(text.encode(), digest_size=6).hexdigest()
