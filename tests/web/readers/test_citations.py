import pytest


@pytest.fixture(scope="module")
def site(publish, visit):
    book = """=001  book
=008  000101s1999    xx            000 1 eng d
=020  \\\\$a9780306406157
=100  1\\$aŁuk, A. B.$q(Ann Beth),$d1901-1980,$eauthor.
=245  10$aCats & dogs :$b100% of {lcub}them
=250  \\\\$a2nd ed.
=260  \\\\$aLeeds :$bPress,$c1999.
=490  0\\$aPets ;$v4
=700  1\\$aRossi, Ada,$etranslator.
=710  2\\$aSociety for Cats and Dogs,$eeditor."""
    paper = "=001  paper\n=245  00$aOn tides\n=773  0\\$tOcean notes$x0317-8471$gp. 5-9"
    score = "=LDR  00000ncm a2200000 a 4500\n=001  score\n=245  00$aMarch of the mice"
    return visit(publish([book, paper, score], base_url="https://example.org/"))


def test_bibtex_has_names_without_dates_and_escapes_what_tex_would_read(site):
    edition = site.edition("book")
    reply = site.get(site.get(edition).find("//a[.='BibTeX']/@href")[0])
    key = f"luk1999-{edition.rpartition('/')[2][:4]}"
    assert reply.type == "application/x-bibtex"
    assert reply.headers.get_filename() == f"{key}.bib"
    assert reply.body.decode().splitlines() == [
        f"@book{{{key},",
        "  author = {Łuk, A. B.},",
        "  translator = {Rossi, Ada},",
        "  editor = {{Society for Cats and Dogs}},",
        r"  title = {{Cats \& dogs: 100\% of \textbraceleft{}them}},",
        "  edition = {2nd ed.},",
        "  series = {Pets},",
        "  number = {4},",
        "  address = {Leeds},",
        "  publisher = {Press},",
        "  year = {1999},",
        "  isbn = {9780306406157},",
        "  language = {English},",
        f"  url = {{https://example.org{edition}}},",
        "}",
    ]


def ris(site, number):
    link = site.get(site.edition(number)).find("//a[.='RIS']/@href")[0]
    return site.get(link).body.decode().split("\r\n")


def test_ris_gives_the_text_as_it_is(site):
    lines = ris(site, "book")
    assert lines[:2] == ["TY  - BOOK", "AU  - Łuk, A. B."]
    assert {"TI  - Cats & dogs: 100% of {them", "PY  - 1999", "PB  - Press"} < {*lines}
    assert lines[-2:] == ["ER  - ", ""]


def test_the_type_follows_what_is_cited(site):
    assert ris(site, "paper")[:3] == ["TY  - JOUR", "TI  - On tides", "T2  - Ocean notes"]
    assert ris(site, "score")[0] == "TY  - MUSIC"


def test_no_edition_has_no_citation(site):
    assert site.get("/manifestation/a%20b.bib").status == 404
