"""Tests the main journeys through the sample, and checks every kind of page with axe-core."""

from urllib.parse import quote, urlsplit

import pytest
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys

from operum.web.readers.entities import KINDS

WRONG = """=LDR  00000nam a2200000 a 4500
=001  1
=100  1\\$aEliot, George,$d1819-1880.
=240  10$a[Silas Marner]
=245  10$aSilas Marner, the </textarea><script>weaver</script>.
"""
QUERY = 'SELECT DISTINCT ?label { ?work rdfs:label ?label FILTER(?label = "Rigoletto") }'


def barriers(visitor):
    """Checks the page at a desktop's width in light colours, and at a phone's in dark colours."""
    visitor.use("dark", 320)
    by_night = [f"dark: {found}" for found in visitor.barriers()]
    visitor.use("light")
    return by_night + visitor.barriers()


def test_a_reader_goes_by_keyboard_from_a_suggestion_to_a_work_and_an_edition(visitor):
    visitor.open("")
    visitor.press(Keys.TAB, Keys.ENTER, Keys.TAB, "rigol")
    assert "Verdi, Giuseppe" in visitor.one("[role=option]").text
    visitor.press(Keys.ARROW_DOWN)
    assert visitor.texts("[aria-selected=true] bdi") == ["Rigoletto"]
    assert barriers(visitor) == []
    visitor.go(lambda: visitor.press(Keys.ENTER))
    assert visitor.texts(".kind, h1") == ["WORK", "Rigoletto"]

    edition = visitor.one("#editions .rows a")
    title = edition.text
    for _ in visitor.all("a, input, button, summary"):
        if visitor.driver.switch_to.active_element == edition:
            break
        visitor.press(Keys.TAB)
    visitor.go(lambda: visitor.press(Keys.ENTER))
    assert urlsplit(visitor.driver.current_url).path.startswith("/manifestation/")
    assert visitor.texts("h1") == [title]


def test_without_scripts_a_reader_searches_in_italian_and_reaches_the_marc_record(visitor):
    visitor.use(width=360, scripts=False)
    visitor.open("")
    visitor.follow("Italiano")
    assert not visitor.all("[role=combobox]")
    visitor.go(lambda: visitor.one("[name=q]").send_keys("alice nel paese", Keys.ENTER))
    visitor.follow("Alice's adventures in Wonderland")
    assert visitor.texts("#editions h2")[0].startswith("Edizioni")
    visitor.go(visitor.one("#editions .rows a").click)
    assert not visitor.one(".marc table").is_displayed()
    visitor.one(".marc summary").click()
    assert "Carroll, Lewis" in visitor.one(".marc table").text


def test_a_cataloguer_goes_from_a_finding_to_the_field_at_fault(visitor):
    visitor.open("")
    visitor.follow("Quality")
    visitor.go(visitor.one(".tiles .bad a").click)
    visitor.follow("Moby-Dick")
    assert visitor.texts("tr.marked th, tr.marked mark") == ["240", "$a [Moby Dick]"]
    assert visitor.texts(":target .rule, :target code") == ["AACR-07", "=240 10$aMoby Dick"]
    assert barriers(visitor) == []


def test_a_pasted_record_is_checked_and_downloaded_corrected(visitor):
    visitor.open("check")
    visitor.field("Paste one record or several").click()
    visitor.driver.execute_cdp_cmd("Input.insertText", {"text": WRONG})
    visitor.follow("Check the records")
    assert visitor.texts("#outcome mark") == ["$a [Silas Marner]"]
    assert visitor.field("Paste one record or several").get_property("value") == WRONG
    assert barriers(visitor) == []
    corrected = visitor.download("Download the corrected file", "records-corrected.mrk")
    assert corrected == WRONG.replace("[Silas Marner]", "Silas Marner")


def test_a_heading_is_composed_and_its_field_copied(visitor):
    visitor.open("compose")
    parts = {"Title": "Symphonies", "Serial number": "5", "Opus number": "67", "Key": "C minor"}
    for label, text in parts.items():
        visitor.field(label).send_keys(text)
    visitor.follow("Compose the heading")
    assert visitor.texts(".headings p")[0] == "Symphonies, no. 5, op. 67, C minor"
    assert any(text.startswith("Sinfonie") for text in visitor.texts(".headings p"))
    assert barriers(visitor) == []
    visitor.control("Copy").click()
    assert visitor.copied() == "=240  10$aSymphonies,$nno. 5, op. 67,$rC minor"


def test_a_query_is_run_in_the_editor_and_shared(visitor):
    visitor.open("sparql")
    visitor.one("#editor .ace_line")
    visitor.one("#editor").click()

    def with_control(key):
        ActionChains(visitor.driver).key_down(Keys.CONTROL).send_keys(key).key_up(
            Keys.CONTROL
        ).perform()

    with_control("a")
    visitor.driver.execute_cdp_cmd("Input.insertText", {"text": QUERY})
    visitor.go(lambda: with_control(Keys.ENTER))
    assert visitor.texts("#result h2, #result td") == ["1 row", "Rigoletto"]
    assert barriers(visitor) == []

    visitor.control("Copy the link").click()
    address = visitor.copied()
    visitor.open("")
    visitor.driver.get(address)
    assert visitor.texts("#result td") == ["Rigoletto"]
    assert visitor.one("#editor .ace_keyword").text == "SELECT"


@pytest.fixture(scope="module")
def entities(sample_catalogue):
    """Picks the entity of each kind that lists most, and a work and an edition with incipits."""
    snapshot = sample_catalogue.snapshot()
    largest = "SELECT path FROM Entry WHERE path GLOB ? ORDER BY size DESC, path"
    kinds = KINDS.split(", ")
    found = {kind: snapshot.index.execute(largest, [f"{kind}/*"]).fetchone()[0] for kind in kinds}
    with_incipit = snapshot.graph.query(
        """PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>
           SELECT ?work { ?version bf:expressionOf ?work ; ?link ?incipit . ?incipit ?code []
               FILTER(STRENDS(STR(?code), "plaineAndEasie")) } ORDER BY ?work"""
    )
    music = next(with_incipit)["work"].value.removeprefix(snapshot.manifest.base_url)
    return found | {"music": music}


@pytest.mark.parametrize(
    "page",
    [
        *("{work}", "{expression}", "{manifestation}?lang=ro", "{item}", "{agent}?lang=it"),
        *("{subject}", "{place}", "{concept}", "{heading}", "{music}"),
        *("search?q=example", "search?q=zzz+alice", "browse/works", "browse/agents"),
        *("quality?lang=ro", "quality/findings", "quality/duplicates"),
        *("rules?book=reading", "rules/AACR-07", "check?lang=it", "compose?lang=ro"),
        *("dumps/", "ontology", "shapes"),
    ],
)
def test_a_page_has_no_barrier(visitor, entities, page):
    visitor.open(page.format(**entities))
    visitor.driver.execute_script(
        "document.querySelectorAll('details').forEach(d => d.open = true)"
    )
    assert barriers(visitor) == []


@pytest.mark.parametrize(
    ("page", "status"), [("work/none", 404), ("sparql?query=" + quote("SELECT {"), 400)]
)
def test_a_refusal_has_no_barrier(visitor, page, status):
    visitor.open(page)
    assert barriers(visitor) == []
    [logged] = visitor.errors()
    assert f"status of {status}" in logged


def test_a_barrier_and_an_error_in_the_console_would_be_noticed(visitor):
    visitor.open("")
    visitor.driver.execute_script(
        """document.body.append(Object.assign(new Image(), {src: "theme/icon.svg", width: 2000}));
           document.body.append(Object.assign(document.createElement("script"), {text: "1"}));"""
    )
    assert [found.partition(":")[0] for found in visitor.barriers()] == ["image-alt", "too wide"]
    [logged] = visitor.errors()
    assert "Content Security Policy" in logged
