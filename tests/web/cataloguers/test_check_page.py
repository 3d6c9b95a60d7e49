import gzip
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from lxml import html

from operum.marc import parse_mnemonic, to_iso2709
from operum.web.app import create_app
from operum.web.cataloguers.check_queue import run_check
from operum.web.cataloguers.check_worker import CheckTask, RefusalReason

WRONG = """=LDR  00000nam a2200000 a 4500
=001  1
=100  1\\$aEliot, George,$d1819-1880.
=240  10$a[Silas Marner]
=245  10$aSilas Marner, the <weaver> of Raveloe.
=500  \\\\$a
"""
RIGHT = WRONG.replace("[Silas Marner]", "Silas Marner")


@pytest.fixture(scope="module")
def catalogue(publish):
    catalogue = publish(["=001  1\n=245  00$aBeowulf."])
    catalogue.settings_file.write_text('[limits]\ncheck_upload_kb = 16\n[rules]\noff = ["READ-09"]')
    return catalogue


@pytest.fixture(scope="module")
def post(catalogue):
    app = create_app(catalogue)

    def send(file=None, name="export.mrc", **form):
        form |= {"file": (io.BytesIO(file), name)} if file else {"name": name}
        return app.test_client().post("/check", data=form, content_type="multipart/form-data")

    return send


def texts(reply, xpath):
    return [one.text_content().strip() for one in html.fromstring(reply.text).xpath(xpath)]


def download(post, reply):
    [form] = html.fromstring(reply.text).xpath("//section[@id='outcome']/form")
    return post(**dict(form.form_values()), download="corrected")


def test_a_pasted_record_is_checked_by_the_catalogues_settings_and_corrected(
    post, tmp_path, monkeypatch
):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    reply = post(text=WRONG)
    assert texts(reply, "//a[@class='rule']") == ["AACR-07"]
    assert texts(reply, "//mark") == ["$a [Silas Marner]"]
    assert texts(reply, "//div[@class='fix']//code") == ["=240  10$aSilas Marner"]
    assert texts(reply, "//textarea") == [WRONG.strip()]
    assert reply.headers["Cache-Control"] == "no-store"
    assert download(post, reply).text == RIGHT
    assert list(tmp_path.iterdir()) == []


def test_an_upload_comes_back_in_its_own_format(post):
    wrong, right = (
        to_iso2709(parse_mnemonic(one.partition("=500")[0])[0]) for one in (WRONG, RIGHT)
    )
    file = download(post, post(gzip.compress(wrong), "../../new books.mrc.gz"))
    assert gzip.decompress(file.data) == right
    assert 'filename="new books-corrected.mrc.gz"' in file.headers["Content-Disposition"]


def test_an_archive_comes_back_as_an_archive(post):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("../a.mrk", WRONG)
    file = post(packed.getvalue(), "a.zip", download="corrected")
    assert zipfile.ZipFile(io.BytesIO(file.data)).read("a.mrk").decode() == RIGHT


def test_the_chosen_book_is_the_only_one(post):
    assert "AACR-07" not in texts(post(text=WRONG, book="sbn-works"), "//a[@class='rule']")
    assert post(text=WRONG, book="x").status_code == 400


@pytest.mark.parametrize(
    ("given", "status", "words"),
    [
        ({"text": " "}, 400, "Paste a record"),
        ({"text": WRONG * 120}, 413, "more than 16 kB"),
        ({"file": WRONG.encode() * 5000}, 413, "more than 16 kB"),
        ({"file": gzip.compress(WRONG.encode() * 5000)}, 413, "more than 16 kB"),
        ({"text": "=001  1\n\n" * 17}, 413, "more than 16 records"),
        ({"file": b"%PDF-1.4"}, 422, "export.mrc: it is not MARC"),
    ],
    ids=["nothing", "text", "file", "unpacked", "records", "no MARC"],
)
def test_what_cannot_be_checked_is_refused_in_words(post, given, status, words):
    reply = post(**given)
    assert reply.status_code == status
    assert words in texts(reply, "//p[@role='alert']")[0]


def test_a_path_is_never_read(post, tmp_path):
    file = tmp_path / "books.mrk"
    file.write_text(WRONG)
    entity = (
        f'<!DOCTYPE record [<!ENTITY x SYSTEM "{file.as_uri()}">]><record>'
        '<datafield tag="130" ind1="0" ind2=" "><subfield code="a">[&x;]</subfield></datafield>'
        "</record>"
    )
    for reply in (post(text=str(file)), post(b"x", str(file)), post(text=entity)):
        assert "Raveloe" not in reply.text
        assert reply.status_code in (200, 422)


def test_checks_take_turns_are_stopped_in_time_and_the_rest_are_turned_away(catalogue):
    task = CheckTask("a.mrk", str(catalogue.folder), "", 1000, 10, seconds=0.2)
    with ThreadPoolExecutor(6) as pool:
        outcomes = list(pool.map(lambda _: run_check(task, WRONG.encode()).why, range(6)))
    assert set(outcomes) == {RefusalReason.BUSY, RefusalReason.TOO_SLOW}
