"""From the basket into the truth. The server's copy of a record wins, whatever its 005."""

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

from operum.loader.harvest.basket import Basket, Fetched, ListProgress
from operum.loader.harvest.client import HarvestError
from operum.loader.pipeline.build import BuildContext
from operum.loader.read.arrivals import Arrival, Flags, Rejection
from operum.loader.read.intake import REJECTS, Intake, decoded, reject
from operum.loader.read.precedence import renumbered, winners
from operum.marc import Container, Dialect, Kind, RawRecord, normal_number
from operum.store.records.harvests import Harvest, Harvested
from operum.store.records.record_store import Key
from operum.store.records.stamps import MARCXCHANGE

_OPERUM_ITEM = re.compile(rf"oai:[^:]+:([A-Za-z0-9][\w.-]*)/({'|'.join(Kind)})/(.+)", re.ASCII)
_LONGEST_SOURCE = 64
_USUAL_SOURCE = Flags().source


class NothingReadable(HarvestError):
    pass


class OperumSite(Struct, frozen=True):
    base_url: str
    alias: str
    """What its addresses start with here."""
    guarded: bool
    """Nobody has said that its sources may run into those that the catalogue has."""


class Landing:
    def __init__(
        self, site: BuildContext, harvest: Harvest, flags: Flags, operum: OperumSite | None
    ) -> None:
        self._site, self._record_store, self._url = site, site.record_store, harvest.url
        self._flags, self._operum = flags, operum
        self._harvested = Harvested(site.record_store.database, harvest)
        self._sources: dict[str, str] = {}
        self._intake = Intake()

    def take_in(self, basket: Basket, listings: list[ListProgress]) -> Intake:
        site, intake = self._site, self._intake
        intake.read = basket.count()
        arrivals = chain.from_iterable(self._read(basket, one.prefix) for one in listings)
        for done, (item, arrived) in enumerate(arrivals, 1):
            if isinstance(arrived, Rejection):
                reject(arrived, intake, site.folder / REJECTS, site.watcher)
            elif isinstance(arrived, Arrival):
                self._land(item, arrived)
            if not done % 500:
                site.watcher.progress("Reading", done, intake.read)
        if intake.rejected and not self._harvested.numbers().fetchone():
            raise NothingReadable(
                f"{self._url}: not one record could be read as MARCXML; try another --prefix. "
                + intake.findings[0].message
            )
        self._delete(basket)
        for listing in listings:
            self._harvested.reach(listing.prefix, listing.since)
        intake.superseded = intake.read - intake.stored - intake.deleted - intake.rejected
        return intake

    def _read(self, basket: Basket, prefix: str) -> Iterator[tuple[Fetched, object]]:
        flags = self._flags
        if self._operum and prefix == MARCXCHANGE:
            flags = replace(flags, dialect=Dialect.UNIMARC)
        arrivals = decoded(map(self._raw, basket.records(prefix)), flags, self._site.workers)
        return zip(basket.records(prefix), arrivals, strict=True)

    def _raw(self, item: Fetched) -> RawRecord:
        data, operum = item.metadata or b"", self._operum
        if operum and operum.alias != operum.base_url:
            old, new = (f">{escape(url)}work/" for url in (operum.base_url, operum.alias))
            data = data.replace(old.encode(), new.encode())
        return RawRecord(self._url, item.position, Container.XML, data, False, item.encoding)

    def _land(self, item: Fetched, arrived: Arrival) -> None:
        earlier = self._harvested.forget(item.identifier, item.prefix)
        kept = self._under_own_key(item, arrived) or self._beside_namesake(item, arrived, earlier)
        key = kept.stored.origin.parts
        if earlier and earlier != key:
            self._release(earlier)
        if kept.deleted:
            self._release(key)
            self._intake.deleted += 1
            return
        held = self._record_store.find([key]) if self._harvested.identifiers_of(key) else []
        self._harvested.note(item.identifier, item.prefix, key)
        # Of two items that are one record, the newest 005 wins.
        if self._operum or not (held and "" < kept.stored.changed < held[0].changed):
            self._record_store.put(kept.stored)
            self._intake.stored += 1

    def _under_own_key(self, item: Fetched, arrived: Arrival) -> Arrival | None:
        """An Operum site's identifier has the source and the number that tell its records apart."""
        key = self._key_in(item.identifier)
        if key is None:
            return None
        origin = replace(arrived.stored.origin, source=key[0], number=key[2])
        return replace(arrived, stored=replace(arrived.stored, origin=origin))

    def _key_in(self, identifier: str) -> Key | None:
        found = _OPERUM_ITEM.fullmatch(identifier) if self._operum else None
        return found and (self._source_for(found[1]), found[2], unquote(found[3]))

    def _source_for(self, theirs: str) -> str:
        if theirs not in self._sources:
            named = self._flags.source
            name = ".".join(one for one in (named, theirs) if one != _USUAL_SOURCE) or named
            if len(name) > _LONGEST_SOURCE:
                name = f"{name[: _LONGEST_SOURCE - 13]}.{_hash(name)}"
            if self._operum and self._operum.guarded and self._harvested.is_foreign(name):
                raise HarvestError(
                    f"{self._url} has a source named {name}, and so has this catalogue. Keep them "
                    f"apart with --source NAME, or add --source {_USUAL_SOURCE} if they are one"
                )
            self._sources[theirs] = name
        return self._sources[theirs]

    def _beside_namesake(self, item: Fetched, arrived: Arrival, earlier: Key | None) -> Arrival:
        """Another item, of a plainly different publication, may have the same control number."""
        origin = arrived.stored.origin
        if earlier and self._is_numberless_update(origin.parts, earlier):
            origin = replace(origin, number=earlier[2])
            return replace(arrived, stored=replace(arrived.stored, origin=origin))
        beside = f"{origin.number}~{_hash(item.identifier)}"
        if earlier == (*origin.parts[:2], beside):
            return renumbered(arrived, beside)
        if self._harvested.identifiers_of(origin.parts):
            rivals = [Arrival(held, False, "") for held in self._record_store.find([origin.parts])]
            if len(winners([arrived, *rivals])) > 1:
                return renumbered(arrived, beside)
        return arrived

    def _is_numberless_update(self, key: Key, earlier: Key) -> bool:
        """With no control number, as from DSpace, each change would give it a new address."""
        numberless = key[2].startswith("~") and earlier[2].startswith("~")
        return numberless and key[:2] == earlier[:2] and not self._harvested.identifiers_of(earlier)

    def _release(self, key: Key) -> None:
        """The record stays while another of the server's items stands for it."""
        if not self._harvested.identifiers_of(key):
            self._record_store.delete(key[0], Kind(key[1]), key[2])

    def _delete(self, basket: Basket) -> None:
        """A deletion has only an identifier, and its record may have come from an export."""
        for item in basket.deletions():
            key = self._harvested.forget(item.identifier, item.prefix)
            key = key or self._key_in(item.identifier)
            if key is None and self._identifiers_tell_numbers:
                key = self._flags.source, Kind.BIBLIOGRAPHIC.value, _number_in(item.identifier)
            if key:
                self._release(key)
            self._intake.deleted += 1

    @cached_property
    def _identifiers_tell_numbers(self) -> bool:
        """Each that the server has given ends in its record's control number."""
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
