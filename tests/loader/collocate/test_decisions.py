import pytest

from operum.loader.load import load
from operum.loader.tasks.progress import ProgressWatcher
from operum.store.decisions import Decision, read_decisions
from operum.store.errors import CatalogueError
from operum.store.index.reasons import Reason

HEADER = "action,kind,first,second,note\n"


def book(title, name="Reed, Ann"):
    return f"=100  1\\$a{name}\n=245  10$a{title}"


def lines(*rows):
    return [Decision(at, *[*row.split(), ""][:4]) for at, row in enumerate(rows, 2)]


ICE = {1: book("Ice"), 2: book("Ice"), 3: book("Ice"), 4: book("Sand"), 5: book("Sand")}


@pytest.mark.parametrize(
    ("rows", "groups"),
    [
        (["merge work local/1 local/4"], [[1, 2, 3, 4, 5]]),
        (["split work local/1 local/3"], [[1, 2], [3], [4, 5]]),
        (["split work local/1"], [[1], [2, 3], [4, 5]]),
        (["split work local/1 local/3", "merge work local/3 local/2"], [[1], [2, 3], [4, 5]]),
        (["split work local/3", "merge work local/3 local/4"], [[1, 2], [3, 4, 5]]),
        (["split agent local/1 local/3"], [[1, 2], [3], [4, 5]]),
    ],
)
def test_decisions_by_record(new_catalogue, rows, groups):
    catalogue = new_catalogue().load(ICE, lines(*rows))
    assert catalogue.groups() == groups
    assert catalogue.problems == []


def test_a_merge_of_addresses_outlives_later_loads_and_can_be_taken_back(new_catalogue):
    catalogue = new_catalogue().load(ICE)
    ice, sand = catalogue.rows[1].work, catalogue.rows[4].work
    merge = lines(f"merge work https://here.example/{ice} /{sand}")
    assert catalogue.load(ICE, merge).retired[sand] == ice
    assert [catalogue.rows[n].reason for n in (1, 4, 5)] == [Reason.TITLE, *[Reason.MERGED] * 2]
    later = ICE | {1: book("Clay"), 6: book("Sand")}
    del later[4]
    assert catalogue.load(later, merge).groups() == [[1], [2, 3, 5, 6]]
    catalogue.load(later)
    assert (catalogue.rows[2].work, catalogue.rows[5].work) == (ice, sand)


@pytest.mark.parametrize("line", ["split work local/1 {}", "split work {} local/1"])
def test_a_record_is_split_from_an_address(new_catalogue, line):
    catalogue = new_catalogue().load(ICE)
    ice = catalogue.rows[1].work
    for _ in range(2):
        assert catalogue.load(ICE, lines(line.format(ice))).groups() == [[1], [2, 3], [4, 5]]
        assert (catalogue.rows[2].work, catalogue.rows[1].reason) == (ice, Reason.SPLIT)


def test_merging_two_agents_joins_their_works(new_catalogue):
    records = {
        1: book("Ice"),
        2: book("Ice"),
        3: book("Ice", "Ash, Nan"),
        4: book("Sand", "Ash, Nan"),
    }
    catalogue = new_catalogue().load(records)
    reed, ash = (catalogue.placements[n].names[0] for n in (1, 3))
    for row in (f"merge agent {reed} {ash}", "merge agent local/1 local/4"):
        for _ in range(2):
            assert catalogue.load(records, lines(row)).authors() == [[1, 2, 3, 4]]
            assert catalogue.groups() == [[1, 2, 3], [4]]


def test_a_split_prevails_over_a_merge_which_is_reported(new_catalogue):
    catalogue = new_catalogue().load(
        ICE, lines("merge work local/1 local/2", "split work local/1 local/2")
    )
    assert catalogue.rows[1].work != catalogue.rows[2].work
    assert "line 2: a split on another line" in catalogue.problems[0]


class Warnings(ProgressWatcher):
    def __init__(self):
        self.said = []

    def warn(self, message):
        self.said.append(message)


def test_a_load_follows_the_file_and_reports_an_unknown_record_by_its_line(library):
    library.load(*(f"=001  {number}\n{text}" for number, text in ICE.items()))
    file = library.catalogue.decisions_file
    assert file.read_text() == HEADER
    file.write_text(f"{HEADER}\nmerge,work,local/1,local/9,\nmerge,work,local/1,local/4,same\n")
    load([], library.catalogue, watcher=(watcher := Warnings()))
    assert library.groups() == [["1", "2", "3", "4", "5"]]
    assert watcher.said == [
        "decisions.csv, line 3: the catalogue has no record local/9; the line is passed over"
    ]


def test_a_retelling_is_linked_in_the_graph_and_does_not_take_its_source_s_title(library):
    retold = book("The cold /$cretold by Tom Lowe.") + "\n=240  10$aIce"
    library.load(f"=001  1\n{book('Ice')}", f"=001  2\n{retold}")
    assert library.select('?w rdfs:label "The cold" ; bf:derivativeOf/rdfs:label ?x') == ["Ice"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_the_file_as_spreadsheets_save_it(tmp_path, encoding, delimiter):
    text = (
        'Action,Kind,First,Second,Note\r\n,,,,\r\nMerge,Work, local/1 ,local/2,"perché\r\nsì"\r\n'
    )
    text += "split,agent,local/3\r\n"
    (file := tmp_path / "decisions.csv").write_bytes(text.replace(",", delimiter).encode(encoding))
    assert read_decisions(file) == [
        Decision(3, "merge", "work", "local/1", "local/2"),
        Decision(5, "split", "agent", "local/3", ""),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("merge,work,local/1,local/2", "line 1: the header is missing"),
        (f"{HEADER}join,work,local/1,local/2", "line 2: the action is 'join'"),
        (f"{HEADER}merge,work,local/1,", "line 2: second is empty"),
        (f'{HEADER}split,work,a/1,,"so\nmerge,work,a/1,a/2,', "line 2: a quote is not closed"),
    ],
)
def test_a_line_that_cannot_be_understood_stops_the_load(tmp_path, text, message):
    (file := tmp_path / "decisions.csv").write_text(text)
    with pytest.raises(CatalogueError, match=message):
        read_decisions(file)
