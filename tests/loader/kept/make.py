"""Makes the kept catalogue of today's format version. Never run it for a version that is released.

python tests/loader/kept/make.py
"""

import gzip
import json
import shutil
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from operum.loader.load import Options, load
from operum.loader.read.decoding import Flags
from operum.store.catalogue import Catalogue
from operum.store.records.record_store import FORMAT_VERSION

SETTINGS = 'base_url = "https://data.example.org/"\n\n[private]\nmarc21 = ["541"]\n'
DECISIONS = "action,kind,first,second,note\nmerge,work,local/2,local/4,Issued under a new title\n"
FIRST = r"""
=LDR  00000nam a2200000 a 4500
=001  2
=100  1\$aMarsh, Edith,$d1871-1950.
=245  14$aThe salt road
=541  \\$aGift of the author's niece.

=LDR  00000nam a2200000 a 4500
=001  3
=245  00$aTide tables

=LDR  00000nam a2200000 a 4500
=001  4
=100  1\$aMarsh, Edith,$d1871-1950.
=245  10$aAcross the flats

=LDR  00000nx  a22000001n 4500
=001  h1
=004  2
=852  \\$aTown$hF 12

=LDR  00000nz  a2200000n  4500
=001  a1
=100  1\$aMarsh, Edith,$d1871-1950
=400  1\$aFenwick, Edith,$d1871-1950
"""
# Without the register, the work would take its address from record 1.
SECOND = r"""
=LDR  00000nam a2200000 a 4500
=001  1
=100  1\$aMarsh, Edith,$d1871-1950.
=245  14$aThe salt road
=250  \\$a2nd ed.

=LDR  00000dam a2200000 a 4500
=001  3
"""
ANNEXE = r"""
=LDR  00000nam0 22000003i 450\
=001  TST0000001
=100  \\$a20240115d1990    ||||0itac50      ba
=200  1\$aCanzoni della città
"""


def loaded(catalogue, name, records, source="local"):
    Path(name).write_text(records.lstrip(), encoding="utf-8")
    load([name], catalogue, Options(flags=Flags(source)))
    return {
        f"{one.source}/{one.record}": [one.work, one.expression, one.manifestation]
        for one, _ in catalogue.snapshot().placings()
    }


def make(kept):
    catalogue = Catalogue()
    catalogue.folder.mkdir()
    catalogue.settings_file.write_text(SETTINGS)
    before = loaded(catalogue, "first.mrk", FIRST)
    catalogue.decisions_file.write_text(DECISIONS)
    loaded(catalogue, "second.mrk", SECOND)
    after = loaded(catalogue, "annexe.mrk", ANNEXE, "annexe")
    kept.mkdir(exist_ok=True)
    record_store = (catalogue.folder / "catalogue.sqlite").read_bytes()
    (kept / "catalogue.sqlite.gz").write_bytes(gzip.compress(record_store, mtime=0))
    for file in (catalogue.settings_file, catalogue.decisions_file):
        shutil.copy(file, kept)
    addresses = json.dumps({"first load": before, "last load": after}, indent=1)
    (kept / "addresses.json").write_text(addresses + "\n")


if __name__ == "__main__":
    folder = Path(__file__).resolve().with_name(f"format-{FORMAT_VERSION}")
    with TemporaryDirectory() as scratch, chdir(scratch):
        make(folder)
