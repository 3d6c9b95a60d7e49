"""`--replace` must not take a transfer that broke off for a library that has shrunk."""

import gzip
import shutil

import pytest

from operum.loader.errors import LoadError
from operum.loader.load import Options, load
from operum.marc import parse_mnemonic, to_iso2709
from operum.store.catalogue import Catalogue

NUMBERS = range(10)
LEADER = "00000nam a2200000 a 4500"
MNEMONIC = "".join(f"=LDR  {LEADER}\n=001  {n}\n=245  00$aWalden {n}\n\n" for n in NUMBERS)
ISO = b"".join(map(to_iso2709, parse_mnemonic(MNEMONIC)))
XML = "<collection>{}</collection>".format(
    "".join(
        f'<record><leader>{LEADER}</leader><controlfield tag="001">{n}</controlfield>'
        f'<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Walden {n}</subfield>'
        "</datafield></record>"
        for n in NUMBERS
    )
).encode()
JSON = "[{}]".format(
    ",".join(
        f'{{"leader": "{LEADER}", "fields": [{{"001": "{n}"}}, {{"245": '
        f'{{"ind1": "0", "ind2": "0", "subfields": [{{"a": "Walden {n}"}}]}}}}]}}'
        for n in NUMBERS
    )
).encode()
GZIP = gzip.compress(ISO, 0)
CUT_OFF = {
    "ISO 2709, in a field": ISO[: ISO.index(b"den 7")],
    "ISO 2709, in a leader": ISO[: len(ISO) * 8 // 10 + 9],
    "XML, in a field": XML[: XML.index(b"den 7")],
    "XML, between records": XML[: XML.index(b"</record>", XML.index(b"den 7")) + 9],
    "JSON, in a field": JSON[: JSON.index(b"den 7")],
    "JSON, between records": JSON[: JSON.index(b',{"leader', JSON.index(b"den 7"))],
    "gzip, between records": GZIP[: GZIP.index(b"\x1d", GZIP.index(b"den 7")) + 1],
}


@pytest.fixture(scope="module")
def ten_records(new_library):
    library = new_library()
    library.load(MNEMONIC)
    return library


@pytest.mark.parametrize("case", CUT_OFF)
def test_replace_asks_for_force(ten_records, tmp_path, case):
    catalogue = Catalogue(shutil.copytree(ten_records.catalogue.folder, tmp_path / "copy"))
    edition = catalogue.publication_id()
    (tmp_path / "export").write_bytes(CUT_OFF[case])
    with pytest.raises(LoadError, match=r"export.* could not be read in full.*--force"):
        load([str(tmp_path / "export")], catalogue, Options(replace=True))
    assert catalogue.publication_id() == edition


def test_force_goes_on_with_what_could_be_read(library, tmp_path):
    library.load(MNEMONIC)
    (tmp_path / "export").write_bytes(CUT_OFF["ISO 2709, in a leader"])
    load([str(tmp_path / "export")], library.catalogue, Options(replace=True, force=True))
    assert library.titles() == [f"Walden {number}" for number in range(8)]
