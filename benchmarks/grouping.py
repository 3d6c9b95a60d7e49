"""Scores the grouping against the gold files, and measures how its time and memory grow.

With a number, `grouping.py RECORDS` only groups that many generated records and updates 100.
"""

import resource
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import msgspec
from generate import Generator
from msgspec.structs import replace

from operum.loader.collocate.matching import evidence_of
from operum.loader.collocate.storage.collocator import Collocator
from operum.loader.collocate.storage.evidence_rows import evidence_rows_of
from operum.loader.collocate.storage.tables import EVIDENCE
from operum.loader.describe.dialects import describe
from operum.loader.tasks.workers import Workers, batches
from operum.marc import Dialect, Kind, Record, parse_mnemonic, read, to_marcxml
from operum.store.records.record_store import Origin, RecordStore

SHARED = Path(__file__).parents[2] / "shared"
FEW, MANY = 1_000, 10_000
ROUNDS = 5
AUTHOR = "=100  1\\$aReed, Ann,$d1828-1914."
BLOCKS: dict[str, Callable[[int], str]] = {
    "one author": lambda n: f"{AUTHOR}\n=245  10$aVoyage {n}",
    "one title": lambda n: f"=100  1\\$aReed{n}, Ann.\n=245  10$aThe long voyage",
    "one author and title": lambda n: f"{AUTHOR}\n=245  10$aVoyage /$ctranslated by Lowe{n}",
    "one title, many subtitles": lambda n: f"{AUTHOR}\n=245  10$aVoyage :$bto island {n}",
    "one name, many dates": lambda n: (
        f"=100  1\\$aReed, Ann,$d{1000 + n % 999}-\n=245  10$aIce {n}"
    ),
}


def score(label: str, records: Path, gold: list[str], folder: Path) -> None:
    operum, catalogue = Path(sys.executable).with_name("operum"), folder / label
    subprocess.run(
        [operum, "load", records, "--catalogue", catalogue], check=True, stdout=subprocess.DEVNULL
    )
    with (works := folder / "works.csv").open("w") as output:
        subprocess.run([operum, "works", "--catalogue", catalogue], check=True, stdout=output)
    print(f"{label}:", flush=True)
    files = (SHARED / "gold" / f"{name}.tsv" for name in gold)
    subprocess.run([sys.executable, SHARED / "tools/score_works.py", works, *files], check=True)


def write_without_links(records: Path, file: Path) -> None:
    with file.open("wb") as output:
        output.write(b'<collection xmlns="http://www.loc.gov/MARC21/slim">')
        for one in read([str(records)]):
            fields = tuple(field for field in one.record.fields if field.tag not in ("775", "776"))
            output.write(to_marcxml(replace(one.record, fields=fields), one.dialect))
        output.write(b"</collection>")


def save_evidence(records: Iterable[Record], file: Path) -> Path:
    kind = Kind.BIBLIOGRAPHIC
    with file.open("wb") as out:
        for at, record in enumerate(records):
            origin = Origin("local", kind, record.control("001") or f"{at:09}", "", at)
            evidence = evidence_of(
                origin, describe(record, Dialect.MARC21, kind), "https://x.test/"
            )
            encoded = msgspec.msgpack.encode(evidence)
            out.write(len(encoded).to_bytes(4) + encoded)
    return file


def saved_evidence(file: Path) -> Iterator[bytes]:
    with file.open("rb") as saved:
        while size := int.from_bytes(saved.read(4)):
            yield saved.read(size)


def seconds_to_group(evidence: Path, folder: Path) -> float:
    """Returns the processor time in one process. In a used folder, this times an update."""
    start, cache = time.process_time(), folder / "grouping"
    updating = cache.exists()
    with (
        Workers(1) as workers,
        closing(RecordStore(folder / "catalogue.sqlite")) as record_store,
        closing(Collocator(cache, record_store, workers)) as collocator,
    ):
        for chunk in batches(saved_evidence(evidence), 1000):
            rows = [evidence_rows_of(EVIDENCE.decode(one)) for one in chunk]
            if updating:
                collocator.remove(one.key for one in rows)
            collocator.add(rows)
        deque(collocator.regroup(()), maxlen=0)
    return time.process_time() - start


def seconds_for_block(fields: Callable[[int], str], count: int) -> float:
    text = "\n\n".join(f"=LDR  00000nam a2200000 a 4500\n{fields(n)}" for n in range(count))
    with TemporaryDirectory() as name:
        evidence = save_evidence(parse_mnemonic(text), Path(name) / "evidence")
        return seconds_to_group(evidence, Path(name))


def growth(fields: Callable[[int], str]) -> float:
    """Returns the median of several rounds, as one timing of the small block is mostly noise."""
    return median(
        seconds_for_block(fields, MANY) / seconds_for_block(fields, FEW) for _ in range(ROUNDS)
    )


def measure_generated(count: int, folder: Path) -> None:
    generator = Generator(count)
    whole = seconds_to_group(save_evidence(generator.records(), folder / "all"), folder)
    update = seconds_to_group(save_evidence(generator.corrections(100), folder / "few"), folder)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    kept = (folder / "grouping").stat().st_size / count
    print(f"{count:,} records: {whole / count * 1000:.2f} ms and {kept:,.0f} bytes kept for each")
    print(f"100 corrections: {update:.2f} s, {update / whole:.1%} of that; {peak:.0f} MB at most")


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        if sys.argv[1:]:
            measure_generated(int(sys.argv[1]), folder)
            return
        for shared, fields in BLOCKS.items():
            print(f"{shared}: {MANY:,} records take {growth(fields):.1f} times as long as {FEW:,}")
        if not SHARED.exists():
            sys.exit(f"{SHARED} is missing, so there is nothing to score against")
        gpo, unlinked = SHARED / "records/marc21/gpo", folder / "unlinked.xml"
        score("Austen", SHARED / "gold/austen.mrc", ["austen"], folder)
        score("GPO", gpo, ["gpo-apart", "gpo-together"], folder)
        write_without_links(gpo, unlinked)
        score("GPO without 775 and 776", unlinked, ["gpo-together"], folder)


if __name__ == "__main__":
    main()
