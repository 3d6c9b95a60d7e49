import gzip
import subprocess
import sys
from pathlib import Path

from operum.marc import DEFAULT_PRIVATE_FIELDS, Kind

SETTINGS = '[private]\nmarc21 = ["500", "852$x"]\nwithhold = ["999$a=staff only"]\n'
PUBLIC = """
    =001  1
    =245  00$aWalden
    =500  \\\\$aZqmarker: ask at the desk\x07.
    =852  \\\\$aTown$hF 12$xzqmarker$Xzqmarker
"""
WITHHELD = """
    =001  zqmarker
    =100  1\\$aZqmarker, Anne
    =240  10$a[Zqmarker]
    =245  10$aZqmarker
    =999  \\\\$aStaff only.
"""


def files_with_marker(library):
    snapshot = library.catalogue.snapshot()
    contents = {file.name: file.read_bytes() for file in snapshot.folder.glob("*.*")}
    contents["dump"] = gzip.decompress((snapshot.folder / "dumps/catalogue.nt.gz").read_bytes())
    contents["graph"] = "".join(map(str, snapshot.graph)).encode()
    return sorted(name for name, content in contents.items() if b"qmarker" in content)


def test_private_fields_and_withheld_records_reach_nothing_that_is_served(library):
    # Harvesters are told the number of a record that they have had, so that they can delete it.
    library.load(PUBLIC, WITHHELD.replace("=001  zqmarker", "=001  2"))
    assert files_with_marker(library) == ["dump", "graph", "index.sqlite"]
    library.catalogue.settings_file.write_text(SETTINGS)
    assert library.load().withheld == 1
    assert files_with_marker(library) == []
    served = library.catalogue.snapshot().record("local", "1", Kind.BIBLIOGRAPHIC)
    assert served.record.value("852", "h") == "F 12"


def test_what_was_private_is_not_lost(library):
    library.catalogue.folder.mkdir()
    library.catalogue.settings_file.write_text(SETTINGS)
    library.load(PUBLIC, WITHHELD)
    assert library.titles() == ["Walden"]
    assert files_with_marker(library) == []
    library.catalogue.settings_file.write_text("")
    library.load()
    assert library.titles() == ["Walden", "Zqmarker"]


def test_a_load_warns_of_the_defaults_that_a_list_leaves_out(library):
    def warnings_with(listed):
        library.catalogue.settings_file.write_text(f"[private]\nmarc21 = {listed}")
        command = [Path(sys.executable).with_name("operum"), "load"]
        command += ["--catalogue", library.catalogue.folder]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        return [line for line in done.stderr.splitlines() if "under [private]" in line]

    library.load(PUBLIC)
    defaults = list(DEFAULT_PRIVATE_FIELDS["marc21"])
    assert warnings_with([*defaults, "59X"]) == []
    assert warnings_with([one for one in defaults if one not in ("561[0*]", "856$x")]) == [
        f"{library.catalogue.settings_file}: the list `marc21` under [private] replaces the "
        "default list, and makes these fields public: 561[0*], 856$x. To keep them private, move "
        "your entries to `add_to_marc21`, delete the list `marc21`, and load again."
    ]
