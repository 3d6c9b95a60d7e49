"""Keeps 32 connections to a local server busy for a minute: `endurance.py [RECORDS [SECONDS]]`.

Meanwhile, loads are published and slow queries run. The benchmark fails if any page fails.
"""

import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from urllib.parse import quote

from generate import Generator, save, word
from measuring import MB, RunningServer, fetch, operum, percentile_95, resident_mb, serving

from operum.store.catalogue import Catalogue

CONNECTIONS, SLOW_CLIENTS, READINGS = 32, 3, 6
SLOW = "sparql?query=" + quote("SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f }")


def reader(
    server: RunningServer, paths: list[str], seed: int, end: float
) -> list[tuple[int, float]]:
    """Returns the status and seconds of each request. A lost connection counts as status 0."""
    chance, connection, answers = Random(seed), server.connect(), []
    while (start := time.perf_counter()) < end:
        try:
            status, _ = fetch(connection, chance.choice(paths))
        except (OSError, HTTPException):
            status, connection = 0, server.connect()
        answers.append((status, time.perf_counter() - start))
    return answers


def publisher(changes: list[Path], catalogue: Path, end: float) -> int:
    loads = 0
    while time.perf_counter() < end:
        operum(
            "load",
            changes[loads % 2],
            "--catalogue",
            catalogue,
            "--replace",
            "--force",
            "--source",
            "changing",
        )
        if time.perf_counter() < end:
            loads += 1
    return loads


def main(size: int = 20_000, seconds: int = 60) -> None:
    with TemporaryDirectory() as name:
        folder, catalogue = Path(name), Path(name) / "catalogue"
        operum("load", save(Generator(size).records(), folder / "all"), "--catalogue", catalogue)
        changes = [save(Generator(100, seed).records(), folder / str(seed)) for seed in (2, 3)]
        rows = Catalogue(catalogue).snapshot().index.execute("SELECT path FROM Entry").fetchall()
        paths = [path + suffix for (path,) in rows for suffix in ("", ".jsonld")]
        paths += [f"search?q={word(number)}" for number in range(len(paths) // 5)]
        with (
            serving(catalogue) as server,
            ThreadPoolExecutor(CONNECTIONS + SLOW_CLIENTS + 1) as pool,
        ):
            end = time.perf_counter() + seconds
            readers = [pool.submit(reader, server, paths, seed, end) for seed in range(CONNECTIONS)]
            slow = [pool.submit(reader, server, [SLOW], 0, end) for _ in range(SLOW_CLIENTS)]
            loads = pool.submit(publisher, changes, catalogue, end)
            own, in_all = [], []
            for _ in range(READINGS):
                time.sleep(seconds / READINGS)
                own.append(f"{server.process.memory_info().rss / MB:,.0f}")
                in_all.append(f"{resident_mb(server.process):,.0f}")
            pages = [answer for one in readers for answer in one.result()]
            queries = Counter(status for one in slow for status, _ in one.result())
            published = loads.result()
    failed = Counter(status for status, _ in pages if status != 200)
    print(f"{len(pages):,} pages, of which {failed.total()} failed {dict(failed) or ''}")
    print(f"95th percentile {percentile_95([spent for _, spent in pages]) * 1000:.0f} ms")
    print(f"{published} loads published; statuses of the slow queries: {dict(queries)}")
    print(f"the server's memory, in MB: {'; '.join(own)}")
    print(f"with its query workers: {'; '.join(in_all)}")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
