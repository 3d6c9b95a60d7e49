"""Follows damaged, partial and wrapped records from the file to the catalogue."""

import gzip
import html
import subprocess
import sys
from pathlib import Path

import pytest

from operum.loader.check import check, fix
from operum.loader.load import load
from operum.loader.tasks.progress import ProgressWatcher
from operum.marc import Dialect, limits, parse_mnemonic, to_iso2709, to_marcxml


class Warnings(ProgressWatcher):
    def __init__(self):
        self.said = ""

    def warn(self, message):
        self.said += f"{message}\n"


@pytest.fixture
def loaded(library, tmp_path):
    def loaded(*exports):
        files = [tmp_path / f"export-{at}" for at in range(len(exports))]
        for file, data in zip(files, exports, strict=True):
            file.write_bytes(data.encode() if isinstance(data, str) else data)
        watcher = Warnings()
        done = load(list(map(str, files)), library.catalogue, watcher=watcher)
        assert done.read == done.stored + done.superseded + done.deleted + done.rejected
        return done, watcher.said

    return loaded


def book(number, title, status="n"):
    text = f"=LDR  00000{status}am a2200000 a 4500\n=001  {number}\n=245  00$a{title}"
    return parse_mnemonic(text)[0]


def xml(record):
    return to_marcxml(record, Dialect.MARC21).decode().strip()


def test_counts_add_up_and_rejects_are_kept_as_they_came(loaded, library):
    garbled = b"00040nam a2200037   4500245\x1e00\x1faT\xe9\x1e\x1d"
    cut = to_iso2709(book(9, "Cut"))[:-9]
    good = [book(1, "One"), book(1, "One again"), book(2, "Gone", "d")]
    broken_xml = xml(book(4, "Broken")).replace("</subfield>", "")
    broken_json = '{"leader": "00000nam a2200000 a 4500", "fields": [{"001": 5 5}]}'
    broken_lines = b"=LDR  00000nam a2200000 a 4500\r\n# no fields\r\n=245  \r\n"
    done, said = loaded(
        garbled + b"".join(map(to_iso2709, good)) + cut,
        f"<collection>{broken_xml}{xml(book(3, 'Three'))}</collection>",
        broken_json,
        broken_lines,
    )
    assert (done.read, done.stored, done.superseded, done.deleted, done.rejected) == (9, 2, 1, 1, 5)
    assert library.titles() == ["One again", "Three"]
    assert {file.name: file.read_bytes() for file in Path(done.rejects).iterdir()} == {
        "rejects.mrc": garbled + cut,
        "rejects.xml": f"{broken_xml}\n\n".encode(),
        "rejects.json": f"{broken_json}\n\n".encode(),
        "rejects.mrk": broken_lines + b"\n\n",
    }
    assert said.count(", record ") == 5
    assert sum(one.rule in ("READ-01", "READ-02") for one in library.findings()) == 5


def test_deleted_headers_of_a_saved_oai_reply(loaded, library):
    loaded(to_iso2709(book(1, "One")) + to_iso2709(book(2, "Two")))
    page = '<OAI-PMH><record><header status="deleted"><identifier>oai:x:{}</identifier></header>'
    done, said = loaded(
        page.format(1) + "</record></OAI-PMH>",
        page.format(2) + f"<metadata>{xml(book(2, 'Two'))}</metadata></record></OAI-PMH>",
    )
    assert (done.read, done.deleted, library.titles()) == (1, 1, ["One"])
    assert "nothing was deleted" in said


def test_aleph_marks_a_deletion_with_a_field(loaded, library):
    lines = "000000001 LDR   L 00000nam^a2200000^a^4500\n000000001 24500 L $$aOne\n"
    loaded(lines + lines.replace("000000001", "000000002"))
    assert loaded(lines + "000000001 DEL   L $$aY\n")[0].deleted == 1
    assert library.select("?m op:controlNumber ?x") == ["000000002"]


def document(title, changed="20200101120000.0", number="XYZ0000001", name="Documento", links=""):
    return (
        f"<{name}><DatiDocumento naturaDoc='M'><T001>{number}</T001><T005>{changed}</T005>"
        f"<T200><a_200>*{title}</a_200></T200></DatiDocumento>{links}</{name}>"
    )


def nested(title, changed="20200101120000.0"):
    inner = document(title, changed, name="DocumentoLegato")
    link = f"<LegameDoc tipoLegame='463'>{inner}</LegameDoc>"
    return document("Opere", number="XYZ0000002", links=link)


def request(body):
    return f"<SBNMarc><SbnMessage><SbnRequest>{body}</SbnRequest></SbnMessage></SBNMarc>"


LATER = "20210101120000.0"


@pytest.mark.parametrize(
    ("partial", "kept"),
    [
        (nested("Saul nested"), "Saul"),
        (nested("Saul nested", LATER), "Saul nested"),
        (request(f"<Modifica>{document('Saul in part', LATER)}</Modifica>"), "Saul"),
    ],
    ids=["nested", "nested and newer", "a request for a change"],
)
@pytest.mark.parametrize("order", ["after", "before", "together"])
def test_a_partial_sbnmarc_copy_does_not_replace_the_whole(partial, kept, order, loaded, library):
    whole = document("Saul")
    loads = {"after": [[whole], [partial]], "before": [[partial], [whole]]}
    said = [loaded(*files)[1] for files in loads.get(order, [[whole, partial]])]
    assert [title for title in library.titles() if "Saul" in title] == [kept]
    assert ("only part of a record" in said[-1]) == (order == "after" and "Modifica" in partial)


def test_cancella_deletes_a_document_or_an_authority_record(loaded, library):
    name = (
        "<ElementoAut><DatiElementoAut tipoAuthority='AU'><T001>XYZV000001</T001>"
        "<T200><a_200>Neri</a_200></T200></DatiElementoAut></ElementoAut>"
    )
    loaded(document("Saul") + document("Mirra", number="XYZ0000002") + name)
    cancella = "<Cancella><tipoOggetto>{}</tipoOggetto><idCancella>{}</idCancella></Cancella>"
    done, _ = loaded(
        request(cancella.format("<tipoMateriale>M</tipoMateriale>", "XYZ0000001")),
        cancella.format("<tipoAuthority>AU</tipoAuthority>", "XYZV000001"),
    )
    assert (done.deleted, library.select("?m op:controlNumber ?x")) == (2, ["XYZ0000002"])


def test_fonde_deletes_the_record_that_is_merged_away_but_not_one_that_gives_links(loaded, library):
    loaded("".join(document(f"Saul {n}", number=f"XYZ000000{n}") for n in (1, 2, 3)))
    fonde = (
        "<Fonde><tipoOggetto><tipoMateriale>M</tipoMateriale></tipoOggetto>"
        "<idPartenza>XYZ000000{}</idPartenza><idArrivo>XYZ0000003</idArrivo>{}</Fonde>"
    )
    moved = fonde.format(2, "<spostaID>XYZ0000009</spostaID>")
    done, said = loaded(request(fonde.format(1, "") + moved + fonde.format(3, "")))
    assert (done.read, done.deleted, done.rejected) == (2, 1, 1)
    assert sorted(library.select("?m op:controlNumber ?x")) == ["XYZ0000002", "XYZ0000003"]
    assert "spostaID" in said


def test_an_sbnmarc_deletion_with_no_record_is_told(loaded):
    reply = f"<SBNMarc>{document('Saul')}<oggettoVariato tipoModifica='Cancellato'/></SBNMarc>"
    assert "were not made: 1" in loaded(reply)[1]


FAULTY, MENDED = "Amleto :nuovi saggi", "Amleto : nuovi saggi"
WORK = (
    "<DatiElementoAut tipoAuthority='TU' livelloAut='71'><T001>XYZ0000005</T001>"
    f"<T005>{LATER}</T005><T230><a_230>*{FAULTY}</a_230></T230></DatiElementoAut>"
)
LINK = (
    "<LegameElementoAut tipoAuthority='TU' tipoLegame='500'>"
    f"<ElementoAutLegato>{WORK}</ElementoAutLegato></LegameElementoAut>"
)
EDITION = to_marcxml(
    parse_mnemonic(
        "=LDR  00000nam0 22000003i 450 \n=001  XYZ0000001\n=200  1\\$aAmleto & Ofelia\n"
        f"=500  10$a{FAULTY}$3XYZ0000005"
    )[0],
    Dialect.UNIMARC,
).decode()
SRU = "<reply><record><recordData>{}</recordData></record></reply>"


@pytest.mark.parametrize(
    "text",
    [
        f"<ElementoAut>{WORK}</ElementoAut>",
        request(f"<Modifica><ElementoAut>{WORK}</ElementoAut></Modifica>"),
        document("Amleto", links=LINK),
        SRU.format(html.escape(f"<?xml version='1.0'?>{EDITION}", quote=False)),
        SRU.format(f"<![CDATA[{EDITION}]]>"),
        "=LDR  00000nam0 22000003i 450 \n\n=001  XYZ0000001\n\n=200  1\\$aAmleto\n# check\n"
        f"=500  10$a{FAULTY}$3XYZ0000005\n",
    ],
    ids=["sbnmarc", "request", "nested", "sru string", "sru cdata", "comments"],
)
def test_a_wrapped_record_is_corrected_where_it_stands(text, tmp_path):
    given, out, watcher = tmp_path / "given", tmp_path / "out", Warnings()
    given.write_text(text, encoding="utf-8")
    assert fix([str(given)], out, workers=1, watcher=watcher).corrected_records == 1
    assert out.read_text(encoding="utf-8") == text.replace(FAULTY, MENDED)
    assert "SBNW-22" not in {one.rule for one in check([str(out)]).findings}
    assert ("no corrections of their own: 1" in watcher.said) == ("Legato" in text)


PEAK = """
import resource, sys
from operum.loader.read.decoding import Flags
from operum.loader.read.storing import read_files
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.tasks.workers import Workers
def peak():
    # On Linux, ru_maxrss starts at the peak of the parent, which is the test run.
    if sys.platform == "linux":
        return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
before = peak()
found = read_files(sys.argv[1:], Flags(), Workers(1), ProgressWatcher())
print(*[one.notice.rule for one in found])
print(peak() / before)
"""


def test_records_past_the_limit_are_refused_in_bounded_memory(tmp_path):
    """Thirty records of this size would take the process to ten times its size at the start."""
    beginnings = [
        to_iso2709(book(1, "T"))[:-2],
        b"<record><leader>",
        b'{"leader": "',
        b"=LDR  ",
        b"000000001 LDR   L ",
        b"<Documento><DatiDocumento>",
    ]
    filler = gzip.compress(b"x" * (limits.RECORD_BYTES + 1), 1)
    files = [tmp_path / str(at) for at in range(len(beginnings))]
    for file, beginning in zip(files, beginnings, strict=True):
        file.write_bytes(gzip.compress(beginning) + filler)
    done = subprocess.run(
        [sys.executable, "-c", PEAK, *files, *files[:1] * 24], capture_output=True, check=True
    )
    *rules, growth = done.stdout.decode().split()
    assert rules == ["READ-03"] * 30
    assert float(growth) < 5
