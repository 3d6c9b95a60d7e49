"""Measures the time of a page, as a multiple of /health in the same run: `pages.py CATALOGUE`."""

import random
import sqlite3
import sys
from http.client import HTTPConnection
from statistics import median

from measuring import serving, timed

from operum.store.catalogue import Catalogue

KINDS = ("work", "expression", "manifestation", "item", "agent", "subject", "place")
SAMPLE = 60


def ratio(server: HTTPConnection, targets: list[str]) -> float:
    """The requests take turns, so that a busy machine slows both alike."""
    pairs = [(timed(server, "health"), timed(server, target)) for target in targets]
    return median(page for _, page in pairs) / median(health for health, _ in pairs)


def report(server: HTTPConnection, index: sqlite3.Connection) -> None:
    print(f"{'':14}{'first':>8}{'again':>8}{'largest, first':>16}")
    for kind in KINDS:
        query = "SELECT path FROM Entry WHERE path GLOB ? ORDER BY size DESC"
        paths = [path for (path,) in index.execute(query, [f"{kind}/*"])]
        if paths:
            sample = random.Random(0).sample(paths, min(SAMPLE, len(paths)))
            # The first request compiles the templates. A new query string gets a new rendering.
            ratio(server, [f"{paths[-1]}?start"])
            first, again = ratio(server, sample), ratio(server, sample)
            largest = ratio(server, [f"{paths[0]}?{number}" for number in range(5)])
            print(f"{kind:14}{first:8.1f}{again:8.1f}{largest:16.1f}")


def main(folder: str) -> None:
    snapshot = Catalogue(folder).snapshot()
    with serving(folder) as server:
        report(server.connect(), snapshot.index)


if __name__ == "__main__":
    main(sys.argv[1])
