from urllib.parse import quote

import pytest
from lxml import etree

NUMBERS = ["a/b", "/a//b/", "x 1", "1.2", "50%?#", "data.xml", "Ж-1"]


@pytest.fixture(scope="module")
def odd(publish, visit):
    books = [f"=001  {number}\n=245  00$aBook {at}" for at, number in enumerate(NUMBERS)]
    books.append("=001  noted\n=245  00$aAnnotated\n=852  \\\\$aLibrary$hA1$xStaff only")
    return visit(publish(books))


@pytest.mark.parametrize(("at", "number"), list(enumerate(NUMBERS)))
def test_any_control_number_leads_to_its_edition_and_back(odd, at, number):
    reply = odd.get(f"/record/local/{quote(number)}")
    assert reply.status == 303
    page = odd.get(reply.headers["Location"])
    assert page.texts("//h1") == [f"Book {at}"]
    record = etree.fromstring(odd.follow(page, "The record as XML").body)
    assert record.findtext("{*}controlfield[@tag='001']") == number


def test_private_fields_are_in_neither_record_nor_page(odd):
    for reply in (odd.get("/record/local/noted.xml"), odd.get(odd.edition("noted"))):
        assert b"A1" in reply.body and b"Staff only" not in reply.body


@pytest.mark.parametrize("spelling", ["IT%5CICCU%5COPE%5C0000001", "IT/ICCU/OPE/0000001"])
def test_an_sbn_id_may_be_spelled_in_any_way(sample, spelling):
    assert sample.edition(spelling) == sample.edition("OPE0000001")
    record = etree.fromstring(sample.get(f"/record/local/{spelling}.xml").body)
    assert record.get("format") == "UNIMARC"


def test_an_authority_record_is_asked_for_by_its_kind(sample):
    assert sample.edition("op-a001?kind=authority").startswith("/agent/")
    reply = sample.get("/record/local/op-a001")
    assert reply.status == 404
    assert "?kind=authority" in reply.texts("//main")[0]


@pytest.mark.parametrize("target", ["local/nothing", "local/nothing.xml", "other/op-0001"])
def test_an_unknown_record_is_not_found(sample, target):
    assert sample.get(f"/record/{target}").status == 404
