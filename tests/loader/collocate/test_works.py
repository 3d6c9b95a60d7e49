import pytest

AUSTEN = "=100  1\\$aAusten, Jane,$d1775-1817."
BRONTE = "=100  1\\$aBrontë, Charlotte,$d1816-1855."
SBN = "=LDR  00000nam0 2200000   450 \n=100  \\\\$a20200101d1990    ||||0itac50      ba"


def record(number, *fields):
    return "\n".join([f"=001  {number}", *fields])


def translation(number, translator):
    return record(
        number,
        AUSTEN,
        "=041  1\\$aita$heng",
        "=240  10$aEmma.$lItalian",
        "=245  10$aEmma",
        f"=700  1\\$a{translator},$etranslator.",
    )


def test_one_author_and_uniform_title_make_one_work(library):
    library.load(
        record("1", AUSTEN, "=240  10$aPride and prejudice.$lItalian", "=245  10$aOrgoglio"),
        record("2", AUSTEN, "=240  10$aPride and Prejudice.$lFrench", "=245  10$aOrgueil"),
        record("3", AUSTEN, "=245  10$aPride and prejudice /$cby Jane Austen."),
        record("4", BRONTE, "=240  10$aPride and prejudice", "=245  10$aA namesake"),
    )
    assert library.groups() == [["1", "2", "3"], ["4"]]
    assert library.placings()["1"].reason == "same author and uniform title"


def test_a_work_identifier_joins_titles_that_differ(library):
    library.load(
        f"{SBN}\n=001  OPE0000001\n=200  1\\$aOrgoglio\n=500  10$aPride$3OPE0000009",
        f"{SBN}\n=001  OPE0000002\n=200  1\\$aOrgueil\n=500  10$3IT\\ICCU\\OPE\\0000009",
    )
    assert library.groups() == [["OPE0000001", "OPE0000002"]]
    assert library.select("?w a bf:Hub ; rdfs:label ?x") == ["Pride"]
    assert library.placings()["OPE0000002"].reason == "same work identifier"


@pytest.mark.parametrize(("mark", "groups"), [("", [[1, 2]]), ("$2lien automatique", [[1], [2]])])
def test_a_link_that_a_program_made_is_no_work_identifier(grouped, mark, groups):
    catalogue = grouped(
        f"{SBN}\n=200  1\\$aAtys\n=500  10$313900001$aAtys",
        f"{SBN}\n=200  1\\$aIsis\n=500  10$313900001$aIsis{mark}",
    )
    assert catalogue.groups() == groups


def test_a_collective_title_joins_nothing(library):
    library.load(
        record("1", AUSTEN, "=240  10$aWorks.$kSelections", "=245  10$aLetters and scraps"),
        record("2", AUSTEN, "=240  10$aWorks.$kSelections", "=245  10$aThe wit of Jane"),
    )
    assert library.groups() == [["1"], ["2"]]


def test_anonymous_rism_masses_stay_apart_though_they_share_a_standard_title(library):
    fields = "=003  DE-633", "=100  1\\$aAnonymus$0pe1", "=240  10$aMasses$mV (4)$rC$03900001"
    library.load(record("1", *fields), record("2", *fields))
    assert library.groups() == [["1"], ["2"]]


def test_an_address_of_our_own_is_no_evidence(library):
    back = "$1http://127.0.0.1:8000/work/0123456789abcdef"
    library.load(
        record("1", AUSTEN, f"=240  10$aEmma{back}", "=245  10$aEmma"),
        record("2", AUSTEN, f"=240  10$aPersuasion{back}", "=245  10$aPersuasion"),
    )
    assert library.groups() == [["1"], ["2"]]


def test_two_translators_make_two_expressions(library):
    library.load(
        translation("1", "Rossi, Ada"),
        translation("2", "Rossi, Ada"),
        translation("3", "Neri, Ugo"),
    )
    assert library.groups() == [["1", "2", "3"]]
    assert library.groups("expression") == [["1", "2"], ["3"]]


def test_a_volume_of_two_works_embodies_both_and_joins_neither(library):
    library.load(
        record(
            "1",
            AUSTEN,
            "=240  10$aNorthanger Abbey",
            "=245  10$aTwo novels",
            "=700  12$aAusten, Jane,$d1775-1817.$tPersuasion.",
        ),
        record("2", AUSTEN, "=245  10$aPersuasion"),
    )
    embodied = '?m rdfs:label "Two novels" ; bf:instanceOf/bf:expressionOf/rdfs:label ?x'
    assert library.select(embodied) == ["Northanger Abbey", "Persuasion"]
    assert len(library.select("?x a bf:Hub")) == 2


def test_a_part_is_a_work_linked_to_its_whole(library):
    library.load(
        record("1", "=130  0\\$aBible.$pLuke.$lEnglish.", "=245  10$aSaint Luke"),
        record("2", "=130  0\\$aBible.$lLatin.", "=245  10$aBiblia sacra"),
    )
    assert library.groups() == [["1"], ["2"]]
    whole = '?w rdfs:label "Bible. Luke" ; lrmer:R18i/lrmer:R2/lrmer:R3/rdfs:label ?x'
    assert library.select(whole) == ["Biblia sacra"]


def test_volumes_gather_in_their_series_and_none_becomes_the_series(library):
    series = "=800  1\\$aAusten, Jane,$d1775-1817.$tJuvenilia ;$v{}."
    library.load(
        record("1", AUSTEN, "=245  10$aJuvenilia", series.format(1)),
        record("2", AUSTEN, "=245  10$aCatharine", series.format(2)),
    )
    assert library.select("?s bf:seriesOf/rdfs:label ?x") == ["Catharine", "Juvenilia"]
    [hub] = library.select("?x bf:seriesOf ?m")
    assert library.select(f"<{hub}> bf:hasExpression ?x") == []


def test_an_authority_s_variant_title_places_a_translation(library):
    library.load(
        record("1", AUSTEN, "=245  10$aOrgoglio e pregiudizio"),
        record("2", AUSTEN, "=245  10$aPride and prejudice"),
        record("3", BRONTE, "=245  10$aOrgoglio e pregiudizio"),
        record(
            "a1",
            f"{AUSTEN}$tPride and prejudice",
            "=400  1\\$aAusten, Jane,$d1775-1817.$tOrgoglio e pregiudizio",
        ).replace("=001", "=LDR  00000nz  a2200000n  4500\n=001"),
    )
    assert library.groups() == [["1", "2"], ["3"]]
    assert "variant" in library.placings()["1"].reason


def test_an_expression_identifier_joins_expressions_and_so_their_work(library):
    library.load(
        record("1", "=130  0\\$aEdda.$lEnglish.$0(XX-Op)7", "=245  10$aThe Edda"),
        record("2", "=130  0\\$aElder Edda.$lEnglish.$sBray.$0(XX-Op)7", "=245  10$aLays"),
        record("3", "=130  0\\$aEdda.$lEnglish.$0(XX-Op)8", "=245  10$aThe Edda anew"),
    )
    assert library.groups() == [["1", "2", "3"]]
    assert library.groups("expression") == [["1", "2"], ["3"]]


def test_a_record_with_two_uniform_titles_does_not_chain_their_works(library):
    library.load(
        record("1", AUSTEN, "=240  10$aEmma", "=240  10$aPersuasion", "=245  10$aTwo novels"),
        record("2", AUSTEN, "=240  10$aEmma", "=245  10$aEmma"),
        record("3", AUSTEN, "=240  10$aPersuasion", "=245  10$aPersuasione"),
    )
    assert library.groups() == [["1", "2"], ["3"]]


def test_acts_under_the_heading_of_one_compilation_stay_apart(library):
    heading = "=110  1\\$aRuritania.", "=240  10$aLaws, etc. (Session laws of Ruritania)"
    library.load(
        record("1", *heading, "=245  10$aAn act on ferries"),
        record("2", *heading, "=245  10$aAn act on bees"),
    )
    assert library.groups() == [["1"], ["2"]]


def test_a_sharp_typed_as_a_number_sign_is_a_sharp(library):
    prelude = "=240  10$aPreludes,$mpiano,$nop. 28,$r{} minor"
    library.load(
        *(
            record(number, AUSTEN, prelude.format(key), "=245  10$aPrelude")
            for number, key in enumerate(["C", "C#", "C♯"])
        )
    )
    assert library.groups() == [["0"], ["1", "2"]]


def test_a_link_subfield_with_no_number_in_it_joins_nothing(library):
    library.load(
        record("1", AUSTEN, "=240  10$aEmma$0(OCoLC)$00", "=245  10$aEmma"),
        record("2", BRONTE, "=240  10$aShirley$0(OCoLC)$00", "=245  10$aShirley"),
    )
    assert library.groups() == [["1"], ["2"]]


def test_the_author_s_identifier_after_a_title_joins_no_works(library):
    name, link = "$aAusten, Jane.", "$0(DLC)n  00000001"
    entries = (f"=700  12{name}$t{title}.{link}" for title in ("Emma", "Persuasion"))
    summary = library.load(record("1", f"=100  1\\{name}{link}", "=245  10$aTwo novels", *entries))
    assert summary.works == 3


def test_series_of_one_name_that_link_to_two_records_stay_two(library):
    library.load(
        record("s1", "=245  00$aPapers of the north"),
        record("s2", "=245  00$aPapers of the south"),
        record("1", "=245  00$aIce", "=830  \\0$aField papers.$ws1"),
        record("2", "=245  00$aSand", "=830  \\0$aField papers.$ws2"),
    )
    assert library.groups() == [["1"], ["2"], ["s1"], ["s2"]]


def test_a_vocal_score_is_an_expression_however_the_record_says_so(library):
    score = "=LDR  00000ncm a2200000 a 4500\n=001  {}\n=100  1\\$aBizet, G.\n=245  10$aCarmen\n"
    library.load(
        score.format(1) + "=240  10$aCarmen",
        score.format(2) + "=240  10$aCarmen.$sVocal score",
        score.format(3) + "=240  10$aCarmen\n=348  \\\\$avocal score",
    )
    assert library.groups("expression") == [["1"], ["2", "3"]]


def test_our_own_addresses_come_back_and_change_nothing(new_library):
    field = "=758  \\\\$4http://id.loc.gov/ontologies/bibframe/expressionOf$aEmma$1{}work/{:016x}"
    plain, returned = new_library(), new_library()
    plain.load(record("1", AUSTEN, "=245  10$aEmma"))
    back = (field.format("http://127.0.0.1:8000/", number) for number in (1, 2))
    returned.load(record("1", AUSTEN, "=245  10$aEmma", *back))
    assert returned.dump() == plain.dump()


@pytest.mark.parametrize("title", ["÷", "!!!"])
def test_a_recording_whose_title_is_only_symbols_is_a_work(grouped, title):
    opening = ("=LDR  00000njm a2200000 a 4500", r"=100  1\$aReed, Ann.")
    catalogue = grouped((*opening, f"=245  10$a{title}"), (*opening, "=245  10$aNight ferry"))
    assert catalogue.groups() == [[1], [2]]
