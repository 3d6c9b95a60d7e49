"""Runs a harvest from the first request to the load. Only the load locks the catalogue."""

from urllib.parse import urlsplit

from msgspec import Struct

from operum.loader.harvest.client import Client, HarvestError, server_address
from operum.loader.harvest.downloads import DownloadStore
from operum.loader.harvest.fetching import fetch
from operum.loader.harvest.importing import ItemImporter, NothingReadableError, OperumSite
from operum.loader.harvest.server import identify
from operum.loader.load import Options, Summary, publish
from operum.loader.read.storing import check_flags
from operum.loader.tasks.progress import ProgressWatcher
from operum.store.catalogue import Catalogue
from operum.store.records.harvests import Harvest, progress
from operum.store.settings import base_url

_DOWNLOADS_FOLDER = "harvesting"


class Request(Struct, frozen=True, kw_only=True):
    url: str
    prefix: str = ""
    """If this is empty, a MARC format is chosen from those that the server offers."""
    set_spec: str = ""
    since: str = ""
    """A time in UTC. If it is given, the harvest starts there and not where the last one ended."""
    source_named: bool = False
    timeout: float = 120
    retries: int = 5


def harvest(
    request: Request,
    catalogue: Catalogue,
    options: Options | None = None,
    watcher: ProgressWatcher | None = None,
) -> Summary | None:
    """Harvests and publishes. Returns None if the server has nothing new.

    Nothing is published until every page has been downloaded.
    """
    options, watcher = options or Options(), watcher or ProgressWatcher()
    url, pasted = server_address(request.url)
    own = base_url(options.base_url) if options.base_url else catalogue.settings().base_url
    # A wrong --source or --rules must be reported now, and not after hours of downloading.
    check_flags(options.flags)
    client = Client(url, request.timeout, request.retries, watcher)
    server = identify(client, request.prefix or pasted.get("metadataPrefix", ""))
    which = Harvest(url, options.flags.source, request.set_spec or pasted.get("set", ""))
    operum = None
    if server.operum_base_url:
        operum = OperumSite(
            server.operum_base_url,
            _alias(server.operum_base_url, own, url),
            not request.source_named,
        )
    downloads = DownloadStore(catalogue.folder / _DOWNLOADS_FOLDER, repr((*which, server.prefixes)))
    summary, keep = None, True
    try:
        reached = progress(catalogue, which)
        listings = []
        for prefix in server.prefixes:
            listing = downloads.progress(prefix, request.since or reached.get(prefix, ""))
            try:
                listings.append(
                    fetch(client, downloads, listing, which.set_spec, server.by_day, watcher)
                )
            except HarvestError as error:
                raise _with_advice_to_resume(error, downloads.count()) from None
        if not (downloads.count() or reached or request.since):
            watcher.warn(f"{url}: {_why_empty(which.set_spec)}")
        if downloads.count():
            summary = publish(
                lambda context: ItemImporter(context, which, options.flags, operum).store(
                    downloads, listings
                ),
                catalogue,
                options,
                watcher,
            )
        keep = summary is not None and not summary.published
    except NothingReadableError:
        keep = False
        raise
    finally:
        downloads.close(keep=keep and downloads.count() > 0)
    return summary


def _why_empty(set_spec: str) -> str:
    """The protocol has no error for a set that does not exist."""
    if set_spec:
        return f"it has no record in a set {set_spec!r}; check the spelling"
    return "it lists no record; some servers do so only for a --set"


def _alias(theirs: str, own: str, url: str) -> str:
    """Chooses the base URL under which the other site's works are known here.

    Two sites may both have the default base URL, and a load ignores addresses that look like its
    own.
    """
    asked = urlsplit(url)
    reached = f"{asked.scheme}://{asked.netloc}{asked.path.removesuffix('oai').rstrip('/')}/"
    names = (theirs, reached, theirs.replace("//127.0.0.1", "//localhost"))
    if alias := next((name for name in names if name != own), ""):
        return alias
    raise HarvestError(f"{url} has this catalogue's base URL; give it its own with --base-url")


def _with_advice_to_resume(error: HarvestError, count: int) -> HarvestError:
    kept = f". The records fetched so far ({count:,}) are kept: run the same command to go on"
    return HarvestError(str(error).rstrip(".") + kept) if count else error
