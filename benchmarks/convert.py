"""Compares `operum convert` with marc2bibframe2 under lxml: `convert.py STYLESHEET FILE…`.

The stylesheet is given its records as MARCXML in memory, so only Operum's time includes reading.
"""

import os
import sys
import time
from pathlib import Path

from lxml import etree
from measuring import operum

from operum.loader.tasks.workers import batches
from operum.marc import read, to_marcxml

BATCH = 50


def stylesheet_seconds(stylesheet: str, records: list[bytes]) -> float:
    transform = etree.XSLT(etree.parse(stylesheet))
    start = time.process_time()
    for batch in batches(records, BATCH):
        collection = b'<collection xmlns="http://www.loc.gov/MARC21/slim">%s</collection>'
        bytes(transform(etree.fromstring(collection % b"".join(batch))))
    return time.process_time() - start


def main(stylesheet: str, *files: str) -> None:
    records = [to_marcxml(one.record, one.dialect) for one in read(files) if one.record]
    with Path(os.devnull).open("wb") as nowhere:
        ours = operum("convert", *files, "--workers", 1, out=nowhere).cpu_seconds
    theirs = stylesheet_seconds(stylesheet, records)
    print(f"{len(records):,} records, per CPU second:")
    print(f"Operum {len(records) / ours:,.0f}, marc2bibframe2 {len(records) / theirs:,.0f}")
    print(f"Operum converts {theirs / ours:.1f} times as many")


if __name__ == "__main__":
    main(*sys.argv[1:])
