import pytest

from operum.store.index.rows import RetiredAddress


def edition(number, work):
    return f"=001  {number}\n=100  1\\$aAusten, Jane.\n=240  10$a{work}\n=245  10$aEdition {number}"


def work_of(library, number):
    return library.placings()[str(number)].work


def test_a_new_edition_or_a_corrected_title_keeps_the_address(library):
    library.load(edition(5, "Persuasoin"))
    address = work_of(library, 5)
    library.load(edition(5, "Persuasion"), edition(1, "Persuasion"))
    assert work_of(library, 1) == work_of(library, 5) == address


def test_after_two_merges_the_oldest_address_leads_on_in_one_hop(library):
    library.load(edition(1, "Ema"), *(edition(n, "Emmma") for n in (2, 3)))
    library.load(*(edition(n, "Emma") for n in (4, 5, 6, 7)))
    first, last = work_of(library, 1), work_of(library, 4)
    library.load(edition(1, "Emmma"))
    library.load(*(edition(n, "Emma") for n in (1, 2, 3)))
    assert library.catalogue.snapshot().retired(first) == RetiredAddress(first, last)


def test_after_a_split_the_larger_part_keeps_the_address(library):
    library.load(*(edition(n, "Emma") for n in (1, 2, 3)))
    address = work_of(library, 1)
    library.load(edition(1, "Persuasion"))
    assert work_of(library, 2) == address != work_of(library, 1)


def test_what_is_deleted_is_gone_and_gets_its_address_back(library):
    library.load(edition(2, "Emma"))
    address = work_of(library, 2)
    library.load("=LDR  00000dam a2200000 a 4500\n=001  2")
    assert library.catalogue.snapshot().retired(address) == RetiredAddress(address, "")
    library.load(edition(1, "Emma"), edition(2, "Emma"))
    assert work_of(library, 2) == address
    assert library.catalogue.snapshot().retired(address) is None


@pytest.mark.parametrize("emmas", [[1], [1, 2, 3]])
@pytest.mark.parametrize("spoilt", [[4], [4, 5], [4, 5, 6]])
@pytest.mark.parametrize("unspoilt", [[], [7]])
def test_undoing_a_bad_batch_gives_each_its_own_address_back(library, emmas, spoilt, unspoilt):
    right = [edition(n, "Emma") for n in emmas]
    right += [edition(n, "Persuasion") for n in spoilt + unspoilt]
    library.load(*right)
    before = library.placings()
    library.load(*(edition(n, "Emma") for n in spoilt))
    library.load(*right, replace=True)
    assert library.placings() == before


def book(name, shelfmark="A 12"):
    return f"=100  1\\$a{name}\n=245  10$aIce\n=852  \\\\$aXX-Op$h{shelfmark}"


@pytest.mark.parametrize("corrected", ["Reed, Anne", "Reed, Ann,$d1828-", "Reed, Ann$0(XX-Op)1"])
def test_a_corrected_name_keeps_the_addresses_of_agent_and_work(new_catalogue, corrected):
    catalogue = new_catalogue()
    before = catalogue.load({1: book("Reed, Ann")}).placements
    assert catalogue.load({1: book(corrected)}).placements == before


def test_another_author_does_not_inherit_the_address(new_catalogue):
    catalogue = new_catalogue()
    reed = catalogue.load({1: book("Reed, Ann")}).placements[1].names[0]
    assert catalogue.load({1: book("Fox, Bartholomew")}).retired == {reed: ""}


def test_a_misspelt_name_leads_on_to_the_right_one(new_catalogue):
    catalogue = new_catalogue().load(
        {1: book("Reed, Ann"), 2: book("Reed, Ann"), 3: book("Red, Ann")}
    )
    right, wrong = (catalogue.placements[n].names[0] for n in (1, 3))
    catalogue.load(dict.fromkeys((1, 2, 3), book("Reed, Ann")))
    assert catalogue.retired[wrong] == right


def test_a_copy_keeps_its_address_through_a_corrected_shelfmark_and_a_deletion(new_catalogue):
    catalogue = new_catalogue()
    [item] = catalogue.load({1: book("Reed, Ann")}).placements[1].items
    assert catalogue.load({1: book("Reed, Ann", "A 21")}).placements[1].items == [item]
    assert catalogue.load({}).retired[item] == ""
    assert catalogue.load({1: book("Reed, Ann", "A 21")}).placements[1].items == [item]
