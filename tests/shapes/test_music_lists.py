"""Tests that the music shapes, the corrections and the composer agree with the code lists."""

from itertools import combinations, pairwise

import pytest

from operum.headings import Parts, compose, fold
from operum.headings.score_order import rism_order, sbn_order
from operum.loader.check import check_records
from operum.loader.describe.books.rism.scoring import elements_of, tally
from operum.loader.describe.books.sbn.medium import identify
from operum.ontology.codelists import code_list

MEDIA = code_list("medium")


def names_of(concept):
    return [*concept.labels.values(), *concept.values("terms")]


@pytest.fixture(scope="module")
def fixes(record):
    """Returns, for each heading that breaks the rule, the heading that the rule proposes."""

    def check(book, rule, opening, headings):
        records = [record(book, opening + text, at) for at, text in enumerate(headings, 1)]
        return {
            headings[one.position - 1]: one.fix.removeprefix(f"={opening}")
            for one in check_records(records)
            if one.rule == rule
        }

    return check


def test_rism_checks_corrects_and_composes_in_the_order_of_its_list(fixes):
    terms = {"voice": "S", "chorus": "Coro", "bowed": "vl", "woodwind": "fl", "brass": "tr"}
    terms |= {"plucked": "arp", "percussion": "timp", "keyboard": "org", "continuo": "bc"}
    pairs = list(combinations([terms[family] for family in rism_order() if family in terms], 2))
    right_of_wrong = {f"{second}, {first}": f"{first}, {second}" for first, second in pairs}
    scorings = [*right_of_wrong, *right_of_wrong.values()]
    assert fixes("rism", "RISM-49", "240  10$aPieces$m", scorings) == right_of_wrong
    for first, second in pairs:
        heading = compose(Parts("Pieces", medium=(second, first)), "rism")
        assert heading == f"$a Pieces $m {first}, {second}"


def test_the_code_of_a_row_of_risms_order_is_its_place():
    codes = [row.code for row in code_list("rism-score-order")]
    assert codes == [str(place) for place in range(1, len(codes) + 1)]


def test_sbn_checks_and_corrects_families_in_the_order_of_its_list(fixes):
    terms = {one.columns["family"]: one.labels["it"] for one in reversed(list(MEDIA))}
    terms["ensemble"] = "banda"
    pairs = combinations([terms[family] for family in sbn_order()], 2)
    right_of_wrong = {f"{second}, {first}": f"{first}, {second}" for first, second in pairs}
    headings = [*right_of_wrong, *right_of_wrong.values()]
    assert fixes("sbn-music", "SBNM-78", "500  10$aStudi, ", headings) == right_of_wrong


def test_sbn_checks_and_corrects_one_family_in_the_order_of_its_list(fixes):
    pairs = [
        [MEDIA.get(code).labels["it"] for code in pair]
        for row in code_list("sbn-score-order")
        for pair in combinations(row.values("media"), 2)
    ]
    right_of_wrong = {f"{second}, {first}": f"{first}, {second}" for first, second in pairs}
    headings = [*right_of_wrong, *right_of_wrong.values()]
    assert fixes("sbn-music", "SBNM-79", "500  10$aStudi, ", headings) == right_of_wrong


def test_sbn_reports_every_code_that_it_can_spell_out_and_no_name(fixes):
    codes = [code for one in MEDIA for code in (*one.values("sbn"), *one.values("rism"))]
    codes = [code for code in codes if "." not in code and not code.endswith("hands")]
    found = fixes("sbn-music", "SBNM-73", "500  10$aStudi, ottavino, ", codes)
    assert {"vl", "orchar"} <= set(found)
    assert not {"archi", "recorder"} & set(found)
    assert set(found) == {code for code in codes if identify(code)[1] == "abbreviated"}


def test_a_chamber_group_has_the_tally_and_the_order_of_its_wording():
    for group in code_list("rism-chamber-group"):
        elements = elements_of(group.columns["rism"])
        places = [rism_order().index(one.term.family) for one in elements]
        ordered = all(first <= second for first, second in pairwise(places))
        assert group.columns["tally"] == tally(elements)
        assert group.columns["in_score_order"] == ("yes" if ordered else "no")


def test_a_medium_without_a_rism_abbreviation_has_its_english_name_for_rism():
    for medium in MEDIA:
        stem = fold(medium.label).removesuffix("s")
        english = {fold(name) for name in names_of(medium) if fold(name).removesuffix("s") == stem}
        listed = medium.values("rism_name")
        assert set(listed) <= set(names_of(medium))
        assert set(map(fold, listed)) == (set() if medium.values("rism") else english)


def test_a_genre_lists_its_regular_english_singulars():
    own = code_list("rism-genre")
    for form in code_list("form"):
        if form.columns["kind"] in ("type", "genre"):
            plurals = {fold(form.label), fold((own.get(form.code) or form).label)}
            singulars = {
                name
                for name in map(fold, [*names_of(form), *form.values("singular_en")])
                if plurals & {f"{name}s", f"{name}es", f"{name[:-1]}ies"} and not own.find(name)
            }
            assert all(code_list("form").find(name) is form for name in form.values("singular_en"))
            assert set(map(fold, form.values("singular_en"))) == singulars - plurals
