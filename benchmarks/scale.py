"""Compares a generated catalogue with one ten times its size: `scale.py [SMALLER_SIZE [FOLDER]]`.

It measures the two loads, the pages of both, and a small update of the larger. A FOLDER is kept.
"""

import json
import sys
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from urllib.parse import quote

from generate import Generator, save
from measuring import Run, RunningServer, disk_mb, fetch, operum, percentile_95, serving, timed

from operum.store.catalogue import Catalogue

CHANGED, REQUESTS, WARMING = 100, 400, 50


def load(generator: Generator, catalogue: Path) -> Run:
    export = save(generator.records(), catalogue.with_suffix(".mrc"))
    run = operum("load", export, "--catalogue", catalogue, "--json")
    print(
        f"{generator.size:,} records, {json.loads(run.output)['triples']:,} triples: "
        f"{run.seconds:,.0f} s ({run.cpu_seconds:,.0f} CPU s), {run.peak_mb:,.0f} MB of memory, "
        f"{disk_mb(catalogue):,.0f} MB of disk",
        flush=True,
    )
    return run


def requests(generator: Generator, catalogue: Path) -> list[dict[str, str]]:
    """Returns the paths to ask for.

    No work is asked for twice, so no page comes from a cache. A search is for some words of a
    title, or for an author.
    """
    chance, snapshot = Random(2), Catalogue(catalogue).snapshot()
    works = [
        path
        for (path,) in snapshot.index.execute("SELECT path FROM Entry WHERE path GLOB 'work/*'")
    ]
    chosen = chance.sample(works, 2 * (WARMING + REQUESTS))
    asked = []
    for page, data in zip(chosen[::2], chosen[1::2], strict=True):
        record = generator.record(chance.randrange(generator.size))
        title = record.value("245", "a").strip(" .:").split()
        words = chance.choice([title[:1], title[:2], title, record.value("100", "a").split()])
        search = f"search?q={quote(' '.join(words))}"
        asked.append(
            {"health": "health", "page": page, "JSON-LD": f"{data}.jsonld", "search": search}
        )
    return asked


def compare_pages(servers: list[RunningServer], asked: list[list[dict[str, str]]]) -> None:
    """The two servers take turns, so that a busy machine slows both alike."""
    connections = [server.connect() for server in servers]
    seconds = defaultdict(list)
    for turn in zip(*asked, strict=True):
        for size, paths in enumerate(turn):
            for name, path in paths.items():
                seconds[name, size].append(timed(connections[size], path))
    at = {key: percentile_95(own[WARMING:]) for key, own in seconds.items()}
    for name in ("page", "JSON-LD", "search"):
        small, large = at[name, 0], at[name, 1]
        print(
            f"{name}, 95th percentile: {small * 1000:.1f} ms and {large * 1000:.1f} ms, "
            f"{large / small:.2f} times as long; {large / at['health', 1]:.1f} times /health",
            flush=True,
        )


def update(generator: Generator, catalogue: Path, server: RunningServer, whole: Run) -> None:
    changes = save(generator.corrections(CHANGED), catalogue.with_name("changes.mrc"))
    before, start = fetch(server.connect(), "health"), time.perf_counter()
    run = operum("load", changes, "--catalogue", catalogue)
    while fetch(server.connect(), "health") == before:
        time.sleep(0.05)
    seconds = time.perf_counter() - start
    print(
        f"{CHANGED} changed records are served after {seconds:.1f} s, "
        f"{seconds / whole.seconds:.1%} of the whole load; {run.peak_mb:,.0f} MB of memory"
    )


def main(size: int = 50_000, kept: str = "") -> None:
    with ExitStack() as stack:
        folder = Path(kept or stack.enter_context(TemporaryDirectory()))
        folder.mkdir(exist_ok=True)
        generators = [Generator(size), Generator(10 * size)]
        catalogues = [folder / "smaller", folder / "larger"]
        small, large = map(load, generators, catalogues)
        print(
            f"the larger load takes {large.seconds / small.seconds:.1f} times as long", flush=True
        )
        servers = [stack.enter_context(serving(one)) for one in catalogues]
        compare_pages(servers, list(map(requests, generators, catalogues)))
        update(generators[1], catalogues[1], servers[1], large)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:])
