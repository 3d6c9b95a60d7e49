"""An update regroups little, and gives the same result as grouping everything again."""

import random

import pytest

from operum.loader.collocate.storage import components, tables
from operum.loader.collocate.storage.steps import names, works
from operum.loader.tasks.workers import Workers
from operum.store.decisions import Decision

NAMES = ["Reed, Ann,$d1950-", "Reed, Ann 1950", "Reed, Ann", "Reed, Anne", "Lowe, Tom$0(XX-Op)1"]
TITLES = ["Ice", "Sand", "Sands", "Ghiaccio", "Poems"]


def any_record(chance):
    name, other = chance.choices(NAMES, k=2)
    title, cited = chance.choices(TITLES, k=2)
    number, kind = chance.randint(1, 12), chance.random()
    if kind < 0.1:
        return f"=LDR  00000nx  a22000001n 4500\n=004  {number}\n=852  \\\\$aXX-Op$hA {number}"
    if kind < 0.2:
        return f"=LDR  00000nz  a2200000n  4500\n=100  1\\$a{name}\n=400  1\\$a{other}"
    extras = [
        f"=240  10$a{cited}$0(XX-Op){chance.choice('15')}",
        f"=776  08$w{number}",
        f"=787  08$t{cited}$w{number}",
        f"=700  12$a{other}$t{cited}",
        f"=700  1\\$a{other}$4trl",
        f"=830  \\0$a{cited}",
    ]
    return "\n".join([f"=100  1\\$a{name}", f"=245  10$a{title}", *chance.sample(extras, 2)])


def outcome(catalogue):
    return (
        catalogue.placements,
        catalogue.rows,
        catalogue.retired,
        catalogue.near_misses,
        catalogue.problems,
    )


@pytest.fixture
def small_tasks(monkeypatch):
    monkeypatch.setattr(components, "_NODES_PER_TASK", 4)
    monkeypatch.setattr(tables, "_RECORDS_PER_TASK", 3)


@pytest.mark.parametrize("seed", range(6))
def test_each_update_equals_a_whole_grouping(new_catalogue, small_tasks, seed):
    chance, updated, redone = random.Random(seed), new_catalogue(), new_catalogue()
    records, decisions = {number: any_record(chance) for number in range(1, 13)}, []
    for line in range(2, 22):
        assert outcome(updated.load(records, decisions)) == outcome(
            redone.load(records, decisions, whole=True)
        )
        records.pop(chance.randint(1, 24), None)
        records[chance.randint(1, 12)] = any_record(chance)
        if chance.random() < 0.3:
            action, kind = chance.choice(["merge", "split"]), chance.choice(["work", "agent"])
            sides = [f"local/{n}" for n in records] + [one.work for one in updated.rows.values()]
            decisions = [*decisions[-2:], Decision(line, action, kind, *chance.sample(sides, 2))]


def test_worker_processes_group_as_one_process_does(new_catalogue, small_tasks):
    chance = random.Random(1)
    records = {number: any_record(chance) for number in range(1, 40)}
    with Workers(2) as workers:
        apart = new_catalogue().load(records, workers=workers)
    assert outcome(apart) == outcome(new_catalogue().load(records))


def book(number, title=""):
    return f"=100  1\\$aReed{number}, Ann\n=245  10$a{title or f'Voyage {number}'}\n=650  \\0$aSea"


def test_a_common_subject_brings_no_other_record_into_an_update(new_catalogue, monkeypatch):
    records = {number: book(number) for number in range(1, 50)}
    catalogue, sizes = new_catalogue().load(records), {}
    for module, step in ((names, "regroup_names"), (works, "regroup_works")):

        def noting(task, step=step, regroup=getattr(module, step)):  # noqa: B008
            sizes[step] = sum(len(component.rows) for component in task)
            return regroup(task)

        monkeypatch.setattr(module, step, noting)
    assert catalogue.load(records | {7: book(7, "Ice")}).moved == [7]
    assert sizes == {"regroup_names": 2, "regroup_works": 1}


def test_a_decision_takes_effect_with_no_changed_record(new_catalogue):
    records = {1: book(1), 2: book(2), 3: book(3)}
    catalogue = new_catalogue().load(records)
    merge = Decision(2, "merge", "work", "local/1", "local/2")
    assert catalogue.load(records, [merge]).groups() == [[1, 2], [3]]
    assert catalogue.load(records).groups() == [[1], [2], [3]]


def test_names_that_read_alike_keep_their_own_addresses(new_catalogue):
    forms = ["Reed, Ann 1950", "Reed, Ann,$d1950-"]
    records = {n: f"=100  1\\$a{name}\n=245  10$aIce" for n, name in enumerate(forms, 1)}
    catalogue = new_catalogue()
    before = catalogue.load(records).placements
    assert catalogue.load(records, whole=True).placements == before
