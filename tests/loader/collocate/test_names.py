import pytest

AUTHORITY = """
    =LDR  00000nz  a2200000n  4500
    =001  a1
    =100  1\\$aChekhov, Anton Pavlovich,$d1860-1904
    =400  1\\$aČechov, Anton,$d1860-1904
"""


def by(number, name):
    return f"=001  {number}\n=100  1\\{name}\n=245  10$aBook {number}"


def people(library):
    return library.select("?p a bf:Person ; rdfs:label ?x")


def test_a_date_of_death_added_later_makes_no_second_person(library):
    library.load(by(1, "$aReed, Ann,$d1828-"), by(2, "$aReed, Ann,$d1828-1914."))
    assert people(library) == ["Reed, Ann, 1828-1914"]


def test_namesakes_with_other_dates_or_identifiers_stay_two(library):
    summary = library.load(
        by(1, "$aReed, Ann,$d1828-1914."),
        by(2, "$aReed, Ann,$d1790-1850."),
        by(3, "$aLowe, Tom$0(XX-Op)1"),
        by(4, "$aLowe, Tom$0(XX-Op)2"),
    )
    assert summary.agents == 4


def test_an_identifier_joins_two_spellings(library):
    assert library.load(by(1, "$aLowe, Tom$0(XX-Op)1"), by(2, "$aLow, T.$0(XX-Op)1")).agents == 1


def test_an_authority_that_comes_later_gathers_its_variant(library):
    library.load(by(1, "$aČechov, Anton,$d1860-1904."))
    [before] = library.select("?x a bf:Person")
    library.load(AUTHORITY)
    assert people(library) == ["Chekhov, Anton Pavlovich, 1860-1904"]
    assert library.select("?w a bf:Hub ; lrmer:R5/skos:altLabel ?x") == ["Čechov, Anton, 1860-1904"]
    [after] = library.select("?x a bf:Person")
    assert after == before


def test_subjects_are_told_apart_by_thesaurus_and_by_symbols(library):
    summary = library.load(
        "=001  1\n=245  00$aA\n=650  \\0$aC++ (Computer program language)\n=650  \\0$aCats.",
        "=001  2\n=245  00$aB\n=650  \\0$aC (Computer program language)\n=650  \\0$aCats",
        "=001  3\n=245  00$aC\n=650  \\2$aCats",
    )
    assert summary.subjects == 4


def test_namesakes_of_one_year_are_told_apart_by_their_other_dates(library):
    dates = ["1900-1950", "1900-1950", "1900-1987", "1950 January 3-", "1950 June 9-"]
    library.load(*(by(at, f"$aSmith, John,$d{life}") for at, life in enumerate(dates)))
    assert people(library) == [f"Smith, John, {life}" for life in dates[1:]]


def wrote(name, title):
    return f"=100  1\\$a{name}\n=245  10$a{title}"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("ca. 1450-1521", "approximately 1450-1521"),
        ("ca. 1450", "approximately 1450"),
        ("fl. 1450", "active 1450"),
        ("d. 1521", "1450-1521"),
        ("b. 1928", "1928-2014"),
    ],
)
def test_one_date_under_two_rules(grouped, first, second):
    catalogue = grouped(
        wrote(f"Reed, Ann,$d{first}", "Ice"), wrote(f"Reed, Ann,$d{second}", "Sand")
    )
    assert catalogue.authors() == [[1, 2]]


def test_an_undated_name_needs_a_title_in_common(grouped):
    dated = wrote("Reed, Ann,$d1828-1914", "Ice")
    assert grouped(dated, wrote("Reed, Ann", "Sand")).authors() == [[1], [2]]
    catalogue = grouped(dated, wrote("Reed, Ann", "Sand"), wrote("Reed, Ann", "Ice"))
    assert catalogue.authors() == [[1, 2, 3]]


def test_an_undated_name_does_not_chain_two_namesakes(grouped):
    catalogue = grouped(
        wrote("Reed, Ann,$d1828-1914", "Ice"),
        wrote("Reed, Ann,$d1950-", "Sand"),
        *(wrote("Reed, Ann", title) for title in ("Ice", "Sand", "Clay")),
    )
    assert catalogue.authors() == [[1, 3], [2, 4], [5]]


def test_one_record_with_another_s_identifier_chains_no_two_people(grouped):
    reed, lowe = wrote("Reed, Ann$0(XX-Op)1", "Ice"), wrote("Lowe, Tom", "Sand")
    catalogue = grouped(reed, reed, lowe, lowe, wrote("Lowe, Tom$0(XX-Op)1", "Clay"))
    assert catalogue.placements[1].names[0] != catalogue.placements[3].names[0]
