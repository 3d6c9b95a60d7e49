"""Groups and addresses hold through random additions, edits, deletions and decisions."""

import random
from collections import Counter

import pytest

from operum.store.decisions import Decision

NAMES = ["Reed, Ann,$d1828-1914", "Reed, Ann", "Reed, Ann,$d1950-", "Lowe, Tom$0(XX-Op)1"]
TITLES = ["Ice", "Sand", "Clay", "Ghiaccio", "Poems", "Ice :$ba year among the floes"]


def any_record(chance):
    lines = [f"=100  1\\$a{chance.choice(NAMES)}", f"=245  10$a{chance.choice(TITLES)}"]
    title = chance.choice(TITLES[:3])
    extras = [
        f"=240  10$a{title}",
        f"=240  10$a{title}.$lItalian$0(XX-Op){chance.randint(5, 6)}",
        f"=765  0\\$t{title}",
        f"=776  08$w{chance.randint(1, 12)}",
    ]
    return "\n".join(lines + chance.sample(extras, chance.choice([0, 0, 1])))


def change(chance, records, deleted, decisions):
    number, step = chance.randint(1, 12), chance.random()
    if step < 0.15 and len(records) > 1:
        first, second = (f"local/{n}" for n in chance.sample(sorted(records), 2))
        action, kind = chance.choice(["merge", "split"]), chance.choice(["work", "work", "agent"])
        line = max((one.line for one in decisions), default=1) + 1
        decisions.append(Decision(line, action, kind, first, second))
    elif step < 0.2 and decisions:
        decisions.pop(chance.randrange(len(decisions)))
    elif step < 0.4 and number in records:
        deleted[number] = records.pop(number)
    elif number in deleted and number not in records:
        records[number] = deleted.pop(number)
    else:
        records[number] = any_record(chance)


def addresses(catalogue):
    return {
        path
        for one in catalogue.placements.values()
        for path in (one.manifestation, *one.names, *one.works, *one.expressions)
    }


@pytest.mark.parametrize("seed", range(30))
def test_groups_and_addresses_hold_through_any_history(new_catalogue, seed):
    chance, catalogue = random.Random(seed), new_catalogue()
    records, deleted, decisions = {}, {}, []
    ever, before, last = set(), {}, {}
    for _ in range(50):
        change(chance, records, deleted, decisions)
        catalogue.load(records, decisions)
        now = {number: row.work for number, row in catalogue.rows.items()}
        live = addresses(catalogue)

        # Every address there ever was is in use, gone, or one hop from one that is in use.
        ever |= live
        assert catalogue.retired.keys() == ever - live
        assert set(catalogue.retired.values()) <= live | {""}

        for old in set(before.values()):
            heirs = Counter(now[n] for n in now if before.get(n) == old)
            merged = any(before.get(n, old) != old for n in now if now[n] in heirs)
            if not heirs:
                assert old in live or catalogue.retired[old] == ""
            elif not merged:
                assert heirs[old] == max(heirs.values())
            else:
                assert old in heirs or catalogue.retired[old] in heirs

        for number in now.keys() - before.keys():
            alone = Counter(now.values())[now[number]] == 1
            if alone and number in last and last[number] not in before.values():
                assert now[number] == last[number]

        for one in decisions:
            first, second = (int(side[6:]) for side in (one.first, one.second))
            if one.kind == "work" and {first, second} <= now.keys():
                reported = any(f"line {one.line}:" in text for text in catalogue.problems)
                assert (now[first] == now[second]) == (one.action == "merge" and not reported)
        before, last = now, last | now

    placements = catalogue.placements
    assert catalogue.load(records, decisions, whole=True).placements == placements
    shuffled = dict(chance.sample(sorted(records.items()), len(records)))
    at_once = new_catalogue().load(shuffled, decisions)
    assert at_once.groups() == catalogue.groups()
    assert at_once.groups("expression") == catalogue.groups("expression")
    assert at_once.authors() == catalogue.authors()
