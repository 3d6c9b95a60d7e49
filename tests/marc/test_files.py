"""Tests folders, archives and standard input, and files that hold no MARC."""

import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile
import zipfile

import pytest

from operum.marc import InputError, RawRecord, Remark, decode, read, scan, to_iso2709, unpacking


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def tarred(members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, data in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return file.getvalue()


PACKINGS = {
    "gzip": gzip.compress,
    "gzip in two members": lambda data: gzip.compress(data[:99]) + gzip.compress(data[99:]),
    "gzip and a line end": lambda data: gzip.compress(data) + b"\r\n",
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"a": data}),
    "tar": lambda data: tarred({"a": data}),
    "tar.gz": lambda data: gzip.compress(tarred({"a": data})),
    "gzip in zip in tar": lambda data: tarred({"a": zipped({"b": gzip.compress(data)})}),
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_packing_is_told_by_content(packing, saved, books, records):
    assert records(PACKINGS[packing](saved["iso2709"])) == books


@pytest.mark.parametrize("packing", ["gzip", "zip"])
def test_standard_input(packing, saved, books, monkeypatch):
    pipe = unpacking.Stream("", io.BytesIO(PACKINGS[packing](saved["xml"])).read)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(pipe)))
    assert [reading.record for reading in read(["-"])] == books


def test_folder_is_read_in_order_and_strays_are_named(tmp_path, saved, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in/b").mkdir(parents=True)
    (tmp_path / "in/b/x").write_bytes(saved["mrk"])
    (tmp_path / "in/b/loop").symlink_to(tmp_path / "in")
    (tmp_path / "in/a.zip").write_bytes(
        zipped({"../x.xml": saved["xml"], "__MACOSX/._x.xml": b"\0\5\x16\7"})
    )
    (tmp_path / "in/README").write_text("Our catalogue.")
    (tmp_path / "in/gone").symlink_to(tmp_path / "nowhere")
    steps = []
    found = list(scan(["in"], lambda done, total: steps.append((done, total))))

    assert [(each.file, each.position) for each in found if isinstance(each, RawRecord)] == [
        (file, position) for file in ("in/a.zip/../x.xml", "in/b/x") for position in (1, 2, 3)
    ]
    strays = [each.file for each in found if isinstance(each, Remark)]
    assert strays == ["in/README", "in/a.zip/__MACOSX/._x.xml", "in/gone"]
    size = sum((tmp_path / "in" / name).stat().st_size for name in ("README", "a.zip", "b/x"))
    assert steps == sorted(steps)
    assert steps[-1] == (size, size)
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


def test_a_missing_path_is_told_before_any_record(tmp_path, saved):
    (tmp_path / "a").write_bytes(saved["mrk"])
    with pytest.raises(InputError, match="b: no such file"):
        next(scan([str(tmp_path / "a"), str(tmp_path / "b")]))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (b"\xef\xbb\xbf\n", "it is empty"),
        (gzip.compress(b""), "it is empty"),
        (b"title,author\nEmma,Austen\n", "not MARC"),
        (random.Random(1).randbytes(100_000), "not MARC"),
        (b"\x1f\x8b\x08 and then nonsense", "gzip data is damaged"),
        (zipped({"a": b"x" * 99})[:-30], "zip data is damaged"),
        (zipped({"README": b"Hello"}), "no MARC file in it"),
        (b"<html><body>Sign in</body></html>", "no MARC record"),
        (b"<collection xmlns='http://www.loc.gov/MARC21/slim'/>", "collection with no record"),
        (b"<?xml version='1.0'?><SBNMarc><SbnMessage/></SBNMarc>", "SBNMARC"),
        (b'{"title": "Emma"}', "not MARC-in-JSON"),
        (b"[]", "not MARC-in-JSON"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_with_no_marc_is_named_with_the_cause(data, cause, scanned):
    with pytest.raises(InputError, match=rf"^\S*export.dat: .*{cause}.*\Z"):
        scanned(data)


def test_a_folder_with_no_marc(tmp_path):
    with pytest.raises(InputError, match="no file in it"):
        list(scan([str(tmp_path)]))


def test_a_damaged_archive_in_a_folder_counts_as_cut_off(tmp_path, saved):
    (tmp_path / "a.gz").write_bytes(gzip.compress(saved["xml"])[:15])
    (tmp_path / "b").write_bytes(saved["xml"])
    raws = [each for each in scan([str(tmp_path)]) if isinstance(each, RawRecord)]
    assert [raw.cut_off for raw in raws] == [True, False, False, False]


@pytest.mark.parametrize("container", ["iso2709", "mrk", "jsonl", "aleph"])
@pytest.mark.parametrize("packing", ["gzip", "xz", "zip", "tar", "tar.gz"])
def test_a_cut_download_gives_what_came_before(container, packing, saved, books, scanned):
    packed = PACKINGS[packing](saved[container] * 600)
    *whole, last = scanned(packed[: len(packed) * 3 // 4])
    assert len(whole) > 5
    assert [decode(raw).record for raw in whole] == (books * 600)[: len(whole)]
    assert last.cut_off
    assert [notice.rule for notice in decode(last).notices] == ["READ-02"]


def test_a_zip_that_lacks_its_list_gives_its_members_and_is_known_as_cut(saved, books, scanned):
    stray = random.Random(1).randbytes(200_000)
    whole = zipped({"a/": b"", "a/1": saved["mrk"], "photo": stray, "a/2": saved["xml"]})
    found = scanned(whole[: whole.rindex(b"PK\x01\x02")])
    records = [decode(raw).record for raw in found if isinstance(raw, RawRecord)]
    assert records == [*books, *books, None]
    assert found[-1].cut_off


def test_a_tar_of_the_oldest_kind(saved, books, records):
    data = bytearray(tarred({"a": saved["mrk"]}))
    data[257:265], data[148:156] = bytes(8), b" " * 8
    data[148:156] = b"%06o\0 " % sum(data[:512])
    assert records(bytes(data)) == books


@pytest.mark.parametrize("length", [1024, 1200])
def test_a_tar_that_is_cut_between_its_members_is_known(length, books, scanned):
    whole = tarred({"a": to_iso2709(books[0]), "b": to_iso2709(books[1])})
    found = [raw for raw in scanned(whole[:length]) if isinstance(raw, RawRecord)]
    assert [raw.cut_off for raw in found] == [False, True]


def test_tars_joined_end_to_end(books, records):
    assert records(b"".join(tarred({"a": to_iso2709(book)}) for book in books)) == books


@pytest.mark.parametrize("packing", PACKINGS)
def test_damaged_packing_never_loses_a_record_in_silence(packing, saved, scanned):
    chance, whole = random.Random(5), PACKINGS[packing](saved["iso2709"])
    for _ in range(40):
        at = chance.randrange(min(len(whole), 1500))
        try:
            found = scanned(whole[:at] + chance.choice([b"", b"\xff" + whole[at + 1 :]]))
        except InputError:
            continue
        raws = [raw for raw in found if isinstance(raw, RawRecord)]
        assert len(raws) >= 3 or any(raw.cut_off for raw in raws)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"7z\xbc\xaf\x27\x1c\0\4", "packed with 7-Zip.*unpack it"),
        (b"<!DOCTYPE html><html><body>Forbidden</body></html>", "web page"),
        (b'<OAI-PMH><error code="badArgument">No such set</error></OAI-PMH>', "No such set"),
        (b'<mods xmlns="http://www.loc.gov/mods/v3"/>', "but MODS"),
    ],
)
def test_what_is_mistaken_for_an_export_is_named(data, cause, scanned):
    with pytest.raises(InputError, match=cause):
        scanned(data)


def test_packing_without_end_is_refused(saved, scanned):
    data = saved["mrk"]
    for _ in range(8):
        data = gzip.compress(data)
    with pytest.raises(InputError, match="packed more than 6 deep"):
        scanned(data)


def test_unpacking_to_a_vast_size_is_refused(saved, scanned, monkeypatch):
    monkeypatch.setattr(unpacking, "UNPACKED_FLOOR", 1_000_000)
    with pytest.raises(InputError, match="unpacks to more than 500 times"):
        scanned(bz2.compress(saved["iso2709"] + bytes(3_000_000)))


@pytest.mark.parametrize("container", ["iso2709", "xml", "mrk", "json", "aleph"])
def test_a_record_past_the_limit_is_rejected_and_the_next_read(container, saved, books, scanned):
    first, *rest = scanned(saved[container].replace(b"Flaubert", b"x" * 20_000_000))
    assert len(first.data) < 16_200_000
    assert [notice.rule for notice in decode(first).notices] == ["READ-03"]
    assert [decode(raw).record for raw in rest] == books[1:]


def test_one_path_given_as_a_string_is_not_read_letter_by_letter():
    with pytest.raises(TypeError, match="list of paths"):
        list(scan("export.mrc"))
