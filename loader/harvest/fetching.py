"""Downloads one list of records page by page, starting where the last attempt stopped."""

from operum.loader.harvest.client import Client
from operum.loader.harvest.downloads import DownloadStore, ListProgress
from operum.loader.tasks.progress import ProgressWatcher


def fetch(
    client: Client,
    downloads: DownloadStore,
    listing: ListProgress,
    set_spec: str,
    by_day: bool,
    watcher: ProgressWatcher,
) -> ListProgress:
    """Downloads the rest of a list, and returns its progress.

    The next harvest starts after this list's datestamps, and no later than this list began. The
    server's time alone is not enough: DSpace and others index at night, and then list a change
    under the earlier time at which it was made.
    """
    done, restarted = downloads.count(), False
    # Some servers give one token again and again, and keep the place themselves.
    pages: set[int] = set()
    saved_token = listing.token
    while True:
        arguments = _arguments(listing, set_spec, by_day)
        reply = client.ask("ListRecords", arguments)
        code, message = reply.error()
        if code == "badArgument" and "T" in arguments.get("from", ""):
            # Some servers claim to know seconds, and take only days.
            by_day = True
            continue
        if code == "badResumptionToken" and listing.token and not restarted:
            watcher.warn(f"{client.url}: its token has expired; asking for the list again")
            # A token from an earlier run is likely to have expired, so it does not count.
            restarted = listing.token != saved_token
            saved_token, pages = "", set()
            listing = listing._replace(token="")
            continue
        if code not in ("", "noRecordsMatch"):
            raise client.failure(f"it answers {code}: {message}")
        if not code and not reply.has("ListRecords"):
            raise client.failure("its answer has neither a list nor an error")
        items, (token, size) = reply.items(), reply.resumption()
        if not all(item.identifier for item in items):
            raise client.failure("it gives a record with no identifier")
        page = hash((token, *(item.identifier for item in items)))
        if page in pages:
            raise client.failure("its resumption tokens go round in a circle")
        pages.add(page)
        began = listing.began if listing.token else reply.time()
        beyond = max(reply.beyond(), listing.beyond if listing.token else "")
        listing = listing._replace(began=began, beyond=beyond, token=token)
        if not token and (items or beyond):
            since = min(filter(None, (began, beyond)), default=listing.since)
            listing = listing._replace(since=since)
        downloads.add(listing, items, reply.encoding)
        done += len(items)
        watcher.progress("Harvesting", done, max(size, done) if size else 0)
        if not token:
            return listing


def _arguments(listing: ListProgress, set_spec: str, by_day: bool) -> dict[str, str]:
    if listing.token:
        return {"resumptionToken": listing.token}
    since = listing.since[:10] if by_day else listing.since
    given = {"metadataPrefix": listing.prefix, "set": set_spec, "from": since}
    return {name: value for name, value in given.items() if value}
