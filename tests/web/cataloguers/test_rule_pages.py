import pytest

from operum.loader.check import check, rules_in_force
from operum.shapes import SEVERITIES
from operum.store.catalogue import Catalogue
from operum.store.index.reasons import Doubt
from operum.web.cataloguers.rule_examples import OTHER_EXAMPLES
from operum.web.language import translations

OWN = """
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
<OURS-1> a sh:NodeShape ; sh:targetClass bf:Instance ; sh:node <measured> ;
    sh:message "Give the <b>extent</b>."@en, "Indica l’estensione."@it .
<measured> sh:property [ sh:path bf:extent ; sh:minCount 1 ] .
"""


def test_every_rule_is_listed_and_a_checked_one_has_examples(sample, sample_catalogue):
    rules = rules_in_force(sample_catalogue)
    assert set(sample.get("/rules").texts("//a[@class='rule']")) == {rule.id for rule in rules}
    for rule in rules:
        page = sample.get(f"/rules/{rule.id}")
        assert page.texts("//p[@class='lead']") == [" ".join(rule.text.split())]
        assert bool(page.find("//section[@id='examples']//mark")) == rule.checked, rule.id
        assert bool(page.find("//section[@id='shape']")) == bool(rule.iri), rule.id


def test_a_rule_shows_what_differs_and_its_findings_here(sample, sample_catalogue):
    page = sample.get("/rules/AACR-07")
    assert page.texts("//figure[@class='bad']//mark") == ["=240 10$a[Silas Marner]"]
    counts = sample_catalogue.snapshot().manifest.findings
    name = next(iter(counts))
    listed = sample.get(f"/rules/{name}").find("//section[@id='findings']//li")
    assert len(listed) == min(10, sum(counts[name].get(one, 0) for one in SEVERITIES))


def test_an_unknown_rule_is_not_found_and_small_letters_are_understood(sample):
    assert sample.get("/rules/AACR-999").status == 404
    assert sample.get("/rules/aacr-07").headers["Location"] == "/rules/AACR-07"


def test_a_librarys_own_rule_and_one_that_is_switched_off(publish, visit, tmp_path):
    (tmp_path / "ours.ttl").write_text(OWN, encoding="utf-8")
    (tmp_path / "operum.toml").write_text('[rules]\nshapes = ["ours.ttl"]\noff = ["AACR-07"]\n')
    site = visit(publish(["=001  1\n=245  00$aBeowulf."], Catalogue(tmp_path)))
    page = site.get("/rules/OURS-1")
    assert page.texts("//p[@class='lead']") == ["Give the <b>extent</b>."]
    assert page.texts("//section[@id='findings']//li/div/a") == ["Beowulf"]
    assert "sh:path bf:extent" in page.texts("//section[@id='shape']/pre")[0]
    assert "Indica l’estensione." in site.get("/rules/OURS-1?lang=it").body.decode()
    assert "The settings switch it off." in site.get("/rules/AACR-07").body.decode()


def _saved(text):
    """Returns the bytes that the example stands for."""
    text = text.replace("␞", "\x1e").replace("␟", "\x1f").replace("␝", "\x1d")
    pieces = text.replace("›", "‹").split("‹")
    return b"".join(bytes.fromhex(one) if at % 2 else one.encode() for at, one in enumerate(pieces))


# READ-03's record is too long to write out, and the model's other rules have no record.
@pytest.mark.parametrize(
    "rule",
    [one for one in OTHER_EXAMPLES if one != "READ-03" and not "CORE-03" <= one < "D"],
)
def test_an_example_outside_the_books_is_true(rule, tmp_path):
    (tmp_path / "sound").write_text("=LDR  00000nam a2200000 a 4500\n=001  9\n=245  00$aX.\n")
    for side in ("right", "wrong"):
        (tmp_path / side).write_bytes(_saved(getattr(OTHER_EXAMPLES[rule], side)))
        found = check([str(tmp_path / side), str(tmp_path / "sound")], workers=1).findings
        assert (rule in {one.rule for one in found}) == (side == "wrong"), found


@pytest.mark.parametrize("tag", ["it", "ro"])
def test_the_words_from_other_layers_are_translated(tag, sample_catalogue):
    rules = rules_in_force(sample_catalogue)
    words = {("rule", rule.text) for rule in rules if rule.book == "reading"}
    words |= {("reason", doubt.value) for doubt in Doubt}
    assert words - translations(tag).keys() == set()
