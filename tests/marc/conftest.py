import io
import json

import pytest

from operum.loader.convert import convert
from operum.loader.read.decoding import Flags
from operum.marc import (
    Dialect,
    RawRecord,
    decode,
    parse_mnemonic,
    scan,
    to_iso2709,
    to_marcxml,
    to_mnemonic,
)

BOOKS = r"""
    =LDR  00000nam\a2200000\i\4500
    =001  one
    =008  200101s1856\\\\fr\\\\\\\\\\\\000\1\fre\d
    =100  1\$aFlaubert, Gustave,$d1821-1880.
    =245  12$aL'éducation sentimentale :$bhistoire d'un jeune homme <& "co"> {dollar}5

    =LDR  00000nam\a2200000\i\4500
    =001  two
    =100  1\$aDvořák, Antonín
    =245  10$aРусалка$b水の精

    =LDR  00000nam0\2200000\\\450\
    =001  IT\ICCU\XYZ\0000003
    =100  \\$a20200101d1840    ||||0itac50      ba
    =200  1\$a<<I >>promessi sposi$fAlessandro Manzoni
    =410  \0$1001XYZ0000009$12001 $aClassici
"""


def as_json(record):
    return {
        "leader": record.leader,
        "fields": [
            {
                f.tag: f.data
                or {
                    "ind1": f.indicators[0],
                    "ind2": f.indicators[1],
                    "subfields": [{code: value} for code, value in f.subfields],
                }
            }
            for f in record.fields
        ],
    }


def as_aleph(number, record):
    lines = [f"{number:09} LDR   L {record.leader.replace(' ', '^')}\n"]
    for f in record.fields:
        text = f.data.replace(" ", "^") + "".join(f"$${c}{v}" for c, v in f.subfields)
        lines.append(f"{number:09} {f.tag}{f.indicators} L {text}\n")
    return "".join(lines)


@pytest.fixture(scope="session")
def books():
    return parse_mnemonic(BOOKS)


def in_each_container(books):
    xml = b"".join(to_marcxml(book, Dialect.MARC21) for book in books)
    objects = [as_json(book) for book in books]
    return {
        "iso2709": b"".join(map(to_iso2709, books)),
        "xml": b"<collection>\n" + xml + b"</collection>\n",
        "mrk": "\n".join(map(to_mnemonic, books)).encode(),
        "json": json.dumps(objects, indent=1, ensure_ascii=False).encode(),
        "jsonl": "".join(json.dumps(each, sort_keys=True) + "\n" for each in objects).encode(),
        "aleph": "".join(as_aleph(n, book) for n, book in enumerate(books, 1)).encode(),
    }


@pytest.fixture(scope="session")
def saved(books):
    """Gives the bytes of the three books in each container."""
    return in_each_container(books)


@pytest.fixture(scope="session")
def save():
    return in_each_container


@pytest.fixture(scope="session")
def converted():
    """Gives what `convert` writes for a file."""

    def converted(path, syntax="nt", **flags):
        output = io.BytesIO()
        convert([str(path)], output, syntax, flags=Flags(**flags), workers=1)
        return output.getvalue()

    return converted


@pytest.fixture(scope="session")
def graph(converted, tmp_path_factory):
    """Gives the triples that `convert` makes from these bytes."""
    path = tmp_path_factory.mktemp("graph") / "export.dat"

    def graph(data, **flags):
        path.write_bytes(data)
        return set(converted(path, **flags).decode().splitlines())

    return graph


@pytest.fixture(scope="session")
def scanned(tmp_path_factory):
    """Scans these bytes as a file whose name tells nothing."""
    path = tmp_path_factory.mktemp("export") / "export.dat"

    def scanned(data):
        path.write_bytes(data)
        return list(scan([str(path)]))

    return scanned


@pytest.fixture(scope="session")
def readings(scanned):
    def readings(data, **flags):
        return [decode(raw, **flags) for raw in scanned(data) if isinstance(raw, RawRecord)]

    return readings


@pytest.fixture(scope="session")
def records(readings):
    return lambda data: [reading.record for reading in readings(data)]


@pytest.fixture(scope="session")
def iso():
    """Builds ISO 2709 from fields given as bytes, a tag and its content; `|` begins a subfield."""

    def iso(*fields, coding=b"a"):
        directory = body = b""
        for field in fields:
            data = field[3:].replace(b"|", b"\x1f") + b"\x1e"
            directory += b"%s%04d%05d" % (field[:3], len(data), len(body))
            body += data
        base = 25 + len(directory)
        leader = b"%05dnam %s22%05d   4500" % (base + len(body) + 1, coding, base)
        return leader + directory + b"\x1e" + body + b"\x1d"

    return iso
