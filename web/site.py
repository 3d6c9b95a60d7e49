"""What a request is answered from: one snapshot and one set of settings, from start to end."""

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

_PATIENCE = 1.0
_log = logging.getLogger(__name__)


class PublishedCatalogue(NamedTuple):
    snapshot: Snapshot
    settings: Settings


class Site:
    """Follows a catalogue's loads. An old snapshot is let go when its last request has ended."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._lock = threading.Lock()
        self._edition = catalogue.edition()
        self._published = self._open(catalogue.settings())
        # A page's objects refer to one another, so the collector would let go at its own pace.
        self._holders = Counter([self._published.snapshot])
        self._holders_lock = threading.Lock()

    def hold(self) -> PublishedCatalogue:
        """What is published now. It stays on disk until `let_go`."""
        self.published()
        with self._holders_lock:
            self._holders[self._published.snapshot] += 1
            return self._published

    def let_go(self, snapshot: Snapshot) -> None:
        with self._holders_lock:
            self._holders[snapshot] -= 1
            if not self._holders[snapshot]:
                del self._holders[snapshot]
                snapshot.release()

    def published(self) -> PublishedCatalogue:
        # Whoever asks after a load should see it, unless it is slow to open.
        if self.catalogue.edition() != self._edition and self._lock.acquire(timeout=_PATIENCE):
            try:
                self._move_on()
            finally:
                self._lock.release()
        return self._published

    def _move_on(self) -> None:
        edition = self.catalogue.edition()
        if edition == self._edition:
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
        with self._holders_lock:
            old, self._published, self._edition = self._published, new, edition
            self._holders[new.snapshot] += 1
        self.let_go(old.snapshot)

    def _open(self, settings: Settings) -> PublishedCatalogue:
        snapshot = self.catalogue.snapshot()
        # A graph that cannot be opened must show now, not to a reader.
        snapshot.graph.contains_named_graph(DefaultGraph())
        return PublishedCatalogue(snapshot, settings)


def _published() -> PublishedCatalogue:
    try:
        published: PublishedCatalogue = g.published
    except AttributeError:
        published = g.published = current_app.extensions[EXTENSION].hold()
    return published


def end_request(_: BaseException | None) -> None:
    if held := g.pop("published", None):
        current_app.extensions[EXTENSION].let_go(held.snapshot)


def snapshot() -> Snapshot:
    """The same one for the whole request."""
    return _published().snapshot


def settings() -> Settings:
    """As they were when the server started, or when the latest load was published."""
    return _published().settings


def catalogue() -> Catalogue:
    served: Catalogue = current_app.extensions[EXTENSION].catalogue
    return served


def cataloguers_only() -> None:
    """For a blueprint's `before_request`: a library may switch the cataloguers' pages off."""
    if not settings().site.cataloguers_pages:
        raise NotFound()


def link(path: str = "") -> str:
    """The link to a path of this site, such as `work/ID`, wherever the site is mounted."""
    root = request.root_path
    return f"{quote(root) if root else ''}/{path}"


def href(iri: str) -> str:
    """A path for an IRI of this catalogue. Any other IRI stays as it is."""
    base = snapshot().manifest.base_url
    return link(iri.removeprefix(base).lstrip("/")) if iri.startswith(base) else iri
