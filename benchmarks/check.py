"""Compares `operum check` of 2,000 records with pySHACL alone on their dump: `check.py FILE…`."""

import sys
import time
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import pyshacl
from measuring import operum
from rdflib import SH, Graph

from operum.loader.emit.buckets.result import Purpose
from operum.loader.pipeline.temporary import temporary_build
from operum.loader.read.decoding import Flags
from operum.loader.read.storing import read_files
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.tasks.workers import Workers
from operum.loader.validate.rules_in_force import RulesInForce
from operum.marc import read, to_iso2709
from operum.store.settings import Settings

RECORDS = 2000


def validation(file: Path, in_force: RulesInForce) -> tuple[float, int]:
    """Returns the seconds that validation takes in one process, and its number of findings."""
    workers, watcher = Workers(1), ProgressWatcher()
    incoming = read_files([str(file)], Flags(), workers, watcher)
    with temporary_build(incoming, Settings(), Purpose.CHECK, workers, watcher) as (_, build):
        build.emit_all()
        start = time.perf_counter()
        findings = build.validate(in_force)
        return time.perf_counter() - start, sum(bool(one.node) for one in findings)


def main(files: list[str]) -> None:
    records = {one.record.control("001"): one.record for one in read(files) if one.record}
    in_force = RulesInForce(Settings().rules, Path())
    with TemporaryDirectory() as name:
        file = Path(name) / "records.mrc"
        file.write_bytes(b"".join(map(to_iso2709, Random(1).sample([*records.values()], RECORDS))))
        whole = operum("check", file, "--format", "jsonl").seconds
        alone, findings = validation(file, in_force)
        dump = operum("convert", file).output
    start = time.perf_counter()
    data, shapes = Graph().parse(data=dump, format="nt"), Graph().parse(data=in_force.shapes)
    parsed = time.perf_counter()
    _, report, _ = pyshacl.validate(data, shacl_graph=shapes, inplace=True)
    end = time.perf_counter()
    results = len(list(report.objects(None, SH.result)))
    print(f"{len(data):,} triples; {findings} findings by Operum, {results} by pySHACL")
    print(f"check: {whole:.1f} s; pySHACL, reading included: {end - start:.1f} s")
    print(f"  {(end - start) / whole:.0f} times faster")
    print(f"validation alone: {alone:.2f} s; pySHACL, once it has read: {end - parsed:.1f} s")
    print(f"  {(end - parsed) / alone:.0f} times faster")


if __name__ == "__main__":
    main(sys.argv[1:])
