"""Gives each request one snapshot and one set of settings, and makes the site's links."""

import logging
import sqlite3
import threading
from collections import Counter
from typing import NamedTuple
from urllib.parse import quote

from flask import current_app, g, request
from pyoxigraph import DefaultGraph
from werkzeug.exceptions import NotFound

from operum.store.catalogue import Catalogue
from operum.store.errors import CatalogueError
from operum.store.settings import Settings
from operum.store.snapshots.snapshot import Snapshot

EXTENSION = "operum"

_WAIT_SECONDS = 1.0
_log = logging.getLogger(__name__)


class PublishedCatalogue(NamedTuple):
    snapshot: Snapshot
    settings: Settings


class Site:
    """Follows a catalogue's loads. An old snapshot is released when its last request ends."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._lock = threading.Lock()
        self._publication_id = catalogue.publication_id()
        self._published = self._open(catalogue.settings())
        # The users of each snapshot are counted. A page's objects refer to one another, so the
        # garbage collector alone might release an old snapshot very late.
        self._users = Counter([self._published.snapshot])
        self._users_lock = threading.Lock()

    def acquire(self) -> PublishedCatalogue:
        """Returns what is published now. The snapshot stays on disk until `release` is called."""
        self.published()
        with self._users_lock:
            self._users[self._published.snapshot] += 1
            return self._published

    def release(self, snapshot: Snapshot) -> None:
        with self._users_lock:
            self._users[snapshot] -= 1
            if not self._users[snapshot]:
                del self._users[snapshot]
                snapshot.release()

    def published(self) -> PublishedCatalogue:
        # A request that comes after a load waits for the new snapshot, unless it is slow to open.
        if self.catalogue.publication_id() != self._publication_id and self._lock.acquire(
            timeout=_WAIT_SECONDS
        ):
            try:
                self._open_latest()
            finally:
                self._lock.release()
        return self._published

    def _open_latest(self) -> None:
        publication_id = self.catalogue.publication_id()
        if publication_id == self._publication_id:
            return
        settings = self._published.settings
        try:
            settings = self.catalogue.settings()
        except (CatalogueError, OSError) as error:
            _log.warning("Keeping the previous settings: %s", error)
        try:
            new = self._open(settings)
        except (CatalogueError, OSError, RuntimeError, sqlite3.Error) as error:
            _log.warning("Still serving the previous load: %s", error)
            return
        with self._users_lock:
            old, self._published, self._publication_id = self._published, new, publication_id
            self._users[new.snapshot] += 1
        self.release(old.snapshot)

    def _open(self, settings: Settings) -> PublishedCatalogue:
        snapshot = self.catalogue.snapshot()
        # This opens the graph, so that a broken one fails now and not in a reader's request.
        snapshot.graph.contains_named_graph(DefaultGraph())
        return PublishedCatalogue(snapshot, settings)


def _published() -> PublishedCatalogue:
    try:
        published: PublishedCatalogue = g.published
    except AttributeError:
        published = g.published = current_app.extensions[EXTENSION].acquire()
    return published


def end_request(_: BaseException | None) -> None:
    if held := g.pop("published", None):
        current_app.extensions[EXTENSION].release(held.snapshot)


def snapshot() -> Snapshot:
    """Returns the published snapshot. It stays the same for the whole request."""
    return _published().snapshot


def settings() -> Settings:
    """Returns the settings as they were when the server started or the last load was published."""
    return _published().settings


def catalogue() -> Catalogue:
    served: Catalogue = current_app.extensions[EXTENSION].catalogue
    return served


def cataloguers_only() -> None:
    """Answers 404 if the cataloguers' pages are switched off. Use it in `before_request`."""
    if not settings().site.cataloguers_pages:
        raise NotFound()


def link(path: str = "") -> str:
    """Returns the link to a path of this site, such as `work/ID`, wherever the site is mounted."""
    root = request.root_path
    return f"{quote(root) if root else ''}/{path}"


def href(iri: str) -> str:
    """Turns an IRI of this catalogue into a link by path. Any other IRI is returned as it is."""
    base = snapshot().manifest.base_url
    return link(iri.removeprefix(base).lstrip("/")) if iri.startswith(base) else iri
