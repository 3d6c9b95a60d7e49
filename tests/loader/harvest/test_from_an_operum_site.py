from collections import defaultdict
from importlib.resources import files

import pytest

from operum.loader.harvest.client import HarvestError
from operum.loader.harvest.harvesting import Request, harvest
from operum.loader.load import Options, load
from operum.loader.read.decoding import Flags

OTELLO = r"""
    =LDR  00000{}am0 22000003i 450\
    =001  {}
    =100  \\$a20240115d1990    ||||0itac50      ba
    =200  1\$a{}
    =700  \1$aVerdi$bGiuseppe
"""
TITLE = r"""
    =LDR  00000nx  f2200000   450\
    =001  {}
    =100  \\$a20240115aitaa50      ba0
    =230  \\$a{}
"""
TRANSLATION = r"""
    =LDR  00000nz  a2200000n  4500
    =001  {0}
    =130  \0$aBeowulf.$l{0}
"""


def groups(library, prefix=""):
    """Returns the records of each work, including authority records."""
    found = defaultdict(set)
    rows = library.catalogue.snapshot().index.execute(
        "SELECT source, kind, number, works FROM PublicRecord"
    )
    for source, kind, number, works in rows:
        for place, work in enumerate(works.split()):
            found[work].add((source.removeprefix(prefix), kind, number, place))
    return sorted(map(sorted, found.values()))


def copy(url, library, source=None):
    request = Request(url=f"{url}oai", source_named=bool(source))
    return harvest(request, library.catalogue, Options(flags=Flags(source or "local"), workers=1))


def decide(library, *lines):
    library.catalogue.decisions_file.write_text("\n".join(["action,kind,first,second", *lines]))
    library.load()


def test_the_groups_are_the_same_through_decisions_and_deletions(new_library, serve):
    """Both have the default base URL, as two catalogues on one desk do."""
    first, second = new_library(), new_library()
    load([str(files("operum.cli") / "sample")], first.catalogue, Options(workers=1))
    first.load(
        *(OTELLO.format("n", number, "Otello") for number in ("u1", "u2", "u3")),
        OTELLO.format("n", "op-0001", "Il moro di Venezia"),
        TITLE.format("t1", "Novellino"),
        TITLE.format("t2", "Cento novelle antiche"),
        *map(TRANSLATION.format, ("French", "German")),
        source="other",
    )
    url, undecided = serve(first.catalogue), groups(first)
    decide(
        first,
        "split,work,other/u3,",
        "merge,work,other/u1,other/op-0001",
        "merge,work,other/t1,other/t2",
        "split,work,local/op-0002,",
        "merge,work,local/op-0002,other/French",
    )
    copy(url, second)
    assert groups(second) == groups(first) != undecided
    for kind in ("Hub", "Work", "Instance", "Item"):
        assert len(second.select(f"?x a bf:{kind}")) == len(first.select(f"?x a bf:{kind}"))

    first.load(OTELLO.format("d", "op-0001", "Il moro di Venezia"), source="other")
    decide(first, "split,work,other/u1,other/u2")
    assert copy(url, second).deleted == 1
    assert groups(second) == groups(first)
    assert {"op-0001", "u1"} <= second.placings().keys()


def test_its_sources_never_run_into_the_catalogues_own(new_library, serve):
    first, second = new_library(), new_library()
    first.load("=001  1\n=245  00$aTheirs", base_url="https://first.example.org/")
    first.load("=001  1\n=245  00$aTheirs too", source="music")
    second.load("=001  1\n=245  00$aOurs")
    url = serve(first.catalogue)
    with pytest.raises(HarvestError, match="--source NAME"):
        copy(url, second)
    copy(url, second, "hub")
    sources = {row.source: work.label for row, work in second.catalogue.snapshot().placings()}
    assert sources == {"local": "Ours", "hub": "Theirs", "hub.music": "Theirs too"}

    # The record leaves one format's list as it enters the other's.
    first.load("=LDR  00000dam a2200000 a 4500\n=001  1")
    first.load(OTELLO.format("n", "1", "Otello"))
    copy(url, second, "hub")
    assert second.titles() == ["Otello", "Ours", "Theirs too"]
