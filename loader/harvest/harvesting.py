"""A harvest from end to end. Only its load holds the catalogue's lock."""

from urllib.parse import urlsplit

from msgspec import Struct

from operum.loader.harvest.basket import Basket
from operum.loader.harvest.client import Client, HarvestError, server_address
from operum.loader.harvest.fetching import fetch
from operum.loader.harvest.landing import Landing, NothingReadable, OperumSite
from operum.loader.harvest.server import meet
from operum.loader.load import Options, Summary, publish
from operum.loader.read.intake import decoded
from operum.loader.tasks.watcher import Watcher
from operum.loader.tasks.workers import Workers
from operum.store.catalogue import Catalogue
from operum.store.records.harvests import Harvest, progress
from operum.store.settings import base_url

BASKETS = "harvesting"


class Request(Struct, frozen=True, kw_only=True):
    url: str
    prefix: str = ""
    """Empty to choose from the server's formats."""
    set_spec: str = ""
    since: str = ""
    """A time in UTC, to start from in place of the last harvest's."""
    source_named: bool = False
    timeout: float = 120
    retries: int = 5


def harvest(
    request: Request,
    catalogue: Catalogue,
    options: Options | None = None,
    watcher: Watcher | None = None,
) -> Summary | None:
    """None if the server has nothing new. Nothing is published unless all of it has come."""
    options, watcher = options or Options(), watcher or Watcher()
    url, pasted = server_address(request.url)
    own = base_url(options.base_url) if options.base_url else catalogue.settings().base_url
    # A wrong --source or --rules shows now, and not after hours of fetching.
    list(decoded([], options.flags, Workers(1)))
    client = Client(url, request.timeout, request.retries, watcher)
    server = meet(client, request.prefix or pasted.get("metadataPrefix", ""))
    which = Harvest(url, options.flags.source, request.set_spec or pasted.get("set", ""))
    operum = None
    if server.site:
        operum = OperumSite(server.site, _alias(server.site, own, url), not request.source_named)
    basket = Basket(catalogue.folder / BASKETS, repr((*which, server.prefixes)))
    summary, keep = None, True
    try:
        reached = progress(catalogue, which)
        listings = []
        for prefix in server.prefixes:
            listing = basket.listing(prefix, request.since or reached.get(prefix, ""))
            try:
                listings.append(
                    fetch(client, basket, listing, which.set_spec, server.by_day, watcher)
                )
            except HarvestError as error:
                raise _cut_off(error, basket.count()) from None
        if not (basket.count() or reached or request.since):
            watcher.warn(f"{url}: {_why_empty(which.set_spec)}")
        if basket.count():
            summary = publish(
                lambda site: Landing(site, which, options.flags, operum).take_in(basket, listings),
                catalogue,
                options,
                watcher,
            )
        keep = summary is not None and not summary.published
    except NothingReadable:
        keep = False
        raise
    finally:
        basket.close(keep=keep and basket.count() > 0)
    return summary


def _why_empty(set_spec: str) -> str:
    """The protocol has no error for a set that does not exist."""
    if set_spec:
        return f"it has no record in a set {set_spec!r}; check the spelling"
    return "it lists no record; some servers do so only for a --set"


def _alias(theirs: str, own: str, url: str) -> str:
    """Two sites may both have the default base URL, and our own addresses are no evidence."""
    asked = urlsplit(url)
    reached = f"{asked.scheme}://{asked.netloc}{asked.path.removesuffix('oai').rstrip('/')}/"
    names = (theirs, reached, theirs.replace("//127.0.0.1", "//localhost"))
    if alias := next((name for name in names if name != own), ""):
        return alias
    raise HarvestError(f"{url} has this catalogue's base URL; give it its own with --base-url")


def _cut_off(error: HarvestError, count: int) -> HarvestError:
    kept = f". The records fetched so far ({count:,}) are kept: run the same command to go on"
    return HarvestError(str(error).rstrip(".") + kept) if count else error
