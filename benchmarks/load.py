"""Compares a whole `operum load` with Oxigraph's bare bulk load of its dump: `load.py FILE…`."""

import gzip
import json
import os
import shutil
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import disk_mb, operum
from pyoxigraph import RdfFormat, Store


def bulk_load(dump: Path, folder: Path) -> tuple[float, float]:
    """Returns the seconds and the CPU seconds that the bulk load takes."""
    plain = folder / "dump.nt"
    with gzip.open(dump) as packed, plain.open("wb") as unpacked:
        shutil.copyfileobj(packed, unpacked)
    start, cpu = time.perf_counter(), time.process_time()
    store = Store(folder / "bare")
    store.bulk_load(path=plain, format=RdfFormat.N_TRIPLES)
    store.flush()
    return time.perf_counter() - start, time.process_time() - cpu


def main(files: list[str]) -> None:
    with TemporaryDirectory() as name:
        catalogue = Path(name) / "catalogue"
        load = operum("load", *files, "--catalogue", catalogue, "--json")
        summary = json.loads(load.output)
        dump = next(catalogue.glob("snapshots/*/dumps/catalogue.nt.gz"))
        bare, bare_cpu = bulk_load(dump, Path(name))
        print(f"{summary['stored']:,} records, {summary['triples']:,} triples")
        print(f"load: {load.seconds:.0f} s ({load.cpu_seconds:.0f} CPU s, {os.cpu_count()} cores)")
        print(f"bare bulk load: {bare:.0f} s ({bare_cpu:.0f} CPU s)")
        print(f"the load takes {load.seconds / bare:.2f} times as long")
        print(f"peak memory {load.peak_mb:,.0f} MB; disk {disk_mb(catalogue):,.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1:])
