"""One list of records, from where it was left to its end."""

from operum.loader.harvest.basket import Basket, ListProgress
from operum.loader.harvest.client import Client
from operum.loader.tasks.watcher import Watcher


def fetch(
    client: Client,
    basket: Basket,
    listing: ListProgress,
    set_spec: str,
    by_day: bool,
    watcher: Watcher,
) -> ListProgress:
    """The next list is to start after this one's datestamps, and no later than it began.

    The server's time alone will not do: DSpace and others index at night, and then list a change
    under the earlier time at which it was made.
    """
    done, restarts = basket.count(), 0
    # Some servers give one token again and again, and keep the place themselves.
    pages: set[int] = set()
    left_over = listing.token
    while True:
        arguments = _arguments(listing, set_spec, by_day)
        reply = client.ask("ListRecords", arguments)
        code, message = reply.error()
        if code == "badArgument" and "T" in arguments.get("from", ""):
            # Some servers claim to know seconds, and take only days.
            by_day = True
            continue
        if code == "badResumptionToken" and listing.token and not restarts:
            watcher.warn(f"{client.url}: its token has expired; asking for the list again")
            restarts, left_over, pages = int(listing.token != left_over), "", set()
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
        basket.add(listing, items, reply.encoding)
        done += len(items)
        watcher.progress("Harvesting", done, size and max(size, done))
        if not token:
            return listing


def _arguments(listing: ListProgress, set_spec: str, by_day: bool) -> dict[str, str]:
    if listing.token:
        return {"resumptionToken": listing.token}
    since = listing.since[:10] if by_day else listing.since
    given = {"metadataPrefix": listing.prefix, "set": set_spec, "from": since}
    return {name: value for name, value in given.items() if value}
