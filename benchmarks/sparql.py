"""Times the example queries through /sparql and in pyoxigraph itself: `sparql.py CATALOGUE`."""

import sys
import time
from collections.abc import Callable
from functools import partial
from http.client import HTTPConnection
from statistics import median
from urllib.parse import urlencode

from measuring import serving, timed
from pyoxigraph import QueryResultsFormat, QueryTriples, RdfFormat

from operum.ontology.terms import PREFIXES
from operum.store.catalogue import Catalogue
from operum.store.snapshots.snapshot import Snapshot
from operum.web.sparql.examples import EXAMPLES

ROUNDS = 15


def directly(snapshot: Snapshot, text: str) -> None:
    result = snapshot.graph.query(text, prefixes=PREFIXES)
    if isinstance(result, QueryTriples):
        result.serialize(format=RdfFormat.TURTLE)
    else:
        result.serialize(format=QueryResultsFormat.JSON)


def milliseconds(*steps: Callable[[], object]) -> list[float]:
    """The steps take turns, so that a busy machine slows all alike. The first round warms up."""
    times: list[list[float]] = [[] for _ in steps]
    for _ in range(ROUNDS + 1):
        for step, taken in zip(steps, times, strict=True):
            start = time.perf_counter()
            step()
            taken.append((time.perf_counter() - start) * 1000)
    return [median(taken[1:]) for taken in times]


def report(server: HTTPConnection, snapshot: Snapshot) -> None:
    print(f"{snapshot.manifest.triples:,} triples. Allowed is 1.2 times direct, plus two /health.")
    print(f"{'ms':52}{'direct':>8}{'/health':>8}{'/sparql':>8}{'of allowed':>12}")
    rows = []
    for example in EXAMPLES:
        times = milliseconds(
            partial(directly, snapshot, example.text),
            partial(timed, server, "health"),
            partial(timed, server, "sparql?" + urlencode({"query": example.text})),
        )
        rows.append(times)
        line(example.title, *times)
    line("All", *map(sum, zip(*rows, strict=True)))


def line(title: str, direct: float, health: float, served: float) -> None:
    share = served / (1.2 * direct + 2 * health)
    print(f"{title:52}{direct:8.2f}{health:8.2f}{served:8.2f}{share:12.2f}")


def main(folder: str) -> None:
    with serving(folder) as server:
        report(server.connect(), Catalogue(folder).snapshot())


if __name__ == "__main__":
    main(sys.argv[1])
