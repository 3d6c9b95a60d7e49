"""Checks the graph against the ontologies and the profiles that it claims to follow."""

import csv
import re
from collections import defaultdict

import pytest
from pyoxigraph import Literal, RdfFormat, parse

from operum.loader.describe.dialects import MAPPINGS
from operum.loader.load import load
from operum.marc import Dialect
from operum.ontology.context import vocabulary
from operum.ontology.terms import PREFIXES, expand

REAL = [
    "marc21/authorities/lc-titles",
    "marc21/gpo/South__virginislandsoftheunitedstates_RECORD_SET_20250422.mrc",
    "marc21/gpo/LegalPub-Coll_Tangible_Resources_20231226.mrc",
    "marc21/rism/plr.xml.gz",
    "marc21/seven-libraries/oclc.xml",
    "marc21/seven-libraries/princeton.xml",
    "unimarc/bnf",
    "unimarc/lrm",
    "unimarc/sbn-twins/data.mrc",
]
TYPE = expand("rdf:type")


class Ontology:
    def __init__(self, quads):
        self.said = defaultdict(lambda: defaultdict(set))
        for quad in quads:
            self.said[quad.subject.value][quad.predicate.value].add(quad.object.value)

    def about(self, term, name):
        return self.said[term][expand(name)] if term in self.said else set()

    def with_ancestors(self, classes):
        parents = {parent for one in classes for parent in self.about(one, "rdfs:subClassOf")}
        return set(classes) | (self.with_ancestors(parents) if parents else set())

    def misuses(self, graph, prefixes):
        """Finds terms that are not defined, and uses outside a domain or range."""
        namespaces = tuple(PREFIXES[prefix] for prefix in prefixes)
        stated = defaultdict(set)
        for quad in graph:
            if quad.predicate.value == TYPE:
                stated[quad.subject].add(quad.object.value)
        classes = {node: self.with_ancestors(own) for node, own in stated.items()}
        used = {quad.predicate.value for quad in graph}.union(*stated.values())
        found = {term for term in used if term.startswith(namespaces) and term not in self.said}
        for quad in graph:
            term = quad.predicate.value
            if not term.startswith(namespaces):
                continue
            if not self.about(term, "rdfs:domain") - ANYTHING <= classes.get(quad.subject, set()):
                found.add(f"domain of {term}")
            if isinstance(quad.object, Literal):
                ranges = {expand("rdfs:Literal"), quad.object.datatype.value}
                wrong_kind = expand("owl:ObjectProperty")
            else:
                ranges, wrong_kind = classes.get(quad.object, set()), expand("owl:DatatypeProperty")
            if not self.about(term, "rdfs:range") - ANYTHING <= ranges or (
                wrong_kind in self.about(term, "rdf:type") and "/lrmer/E" not in term
            ):
                found.add(f"range of {term}")
        return found


ANYTHING = {expand("rdfs:Resource"), expand("lrmer:E1")}


@pytest.fixture(scope="module")
def real(shared, new_library):
    library = new_library()
    load([str(shared / "records" / name) for name in REAL], library.catalogue)
    return library


@pytest.fixture(scope="module")
def standards(shared):
    names = ["bibframe/bibframe.rdf", "bibframe/bflc.rdf", "lrm/lrmer.ttl"]
    quads = [
        quad
        for name in names
        for quad in parse(path=shared / "vocab" / name, base_iri="file:///", lenient=True)
    ]
    ontology = Ontology([*quads, *parse(vocabulary(), RdfFormat.TURTLE)])
    notes = (shared / "formats" / "BIBFRAME-LRM.md").read_text()
    for row in re.findall(r"^\| [A-Z][^|]+\|([^|]*)\|", notes, re.MULTILINE):
        for name in re.findall(r"`(bf(?:lc)?:\w+)`", row):
            ontology.said[expand(name)]  # Release 3.0 added it, and 2.6 has no word on it.
    for name in ("OpusNumber", "SerialNumber", "ThematicCatalogNumber"):
        ontology.said[expand(f"bf:{name}")][expand("rdfs:subClassOf")].add(expand("bf:Identifier"))
    return ontology


def test_each_term_of_ours_in_the_sample_is_defined(sample):
    defined = {quad.subject.value for quad in parse(vocabulary(), RdfFormat.TURTLE)}
    used = sample.select("{ ?s ?x ?o } UNION { ?s a ?x } FILTER STRSTARTS(STR(?x), STR(op:))")
    assert len(used) > 30
    assert set(used) - defined == set()


@pytest.mark.parametrize("name", ["sample", "real"])
def test_each_term_is_defined_and_used_within_its_domain_and_range(name, standards, request):
    graph = list(request.getfixturevalue(name).catalogue.snapshot().graph)
    assert standards.misuses(graph, ["bf", "bflc", "lrmer", "op"]) == set()


def test_a_property_of_bf_work_on_a_hub_would_be_noticed(standards):
    wrong = f'<a:w> <{TYPE}> <{expand("bf:Hub")}> .\n<a:w> <{expand("bf:version")}> "x" .'
    assert standards.misuses(list(parse(wrong, RdfFormat.N_TRIPLES)), ["bf"]) == {
        f"domain of {expand('bf:version')}"
    }


def required(shared, profile):
    """Returns the target and property of each row that a profile requires."""
    with (shared / "vocab" / "dctap" / f"{profile}.tsv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if (row["severity"] or "").strip() == "Violation":
                yield row["target"].split(";")[-1].strip(), row["propertyID"].strip()


# RISM's records have no 008, and so no date of entry, nor a language where there is no text.
NOT_GIVEN = {
    "bf:creationDate": "?x ^bf:adminMetadata/a op:Manuscript",
    "bf:language": "?x bf:hasInstance/a op:Manuscript",
}


@pytest.mark.parametrize("mode", ["Monograph", "Serial"])
@pytest.mark.parametrize(
    "profile", ["Work_Text", "Instance_Print", "Instance_Electronic", "AdminMetadata"]
)
def test_the_sample_has_what_the_profiles_require(shared, sample, mode, profile):
    rows = list(required(shared, f"{mode}_{profile}"))
    assert rows
    for target, name in rows:
        given = f"?x a {target} FILTER NOT EXISTS {{ {NOT_GIVEN.get(name, 'FILTER (false)')} }}"
        assert sample.select(given)
        assert sample.select(f"{given} FILTER NOT EXISTS {{ ?x {name} ?y }}") == [], name


def with_every_field(leader, number, heading, tags):
    """Makes a record with every subfield of every mapped field, as no cataloguer would."""
    words = "$aeng" + "".join(f"${code}Words {code}" for code in "bcdefghijklmnopqrstuvxyz")
    fields = [f"={tag}  1\\{words}" for tag in tags]
    return "\n".join([f"=LDR  {leader}", f"=001  {number}", "=004  book", heading, *fields])


def test_no_field_in_any_kind_of_record_leaves_a_domain_or_range(standards, library):
    tags = sorted(
        {tag for table in MAPPINGS for row in table.rows for tag in row.tags.split()} - {"LDR"}
    )
    marc21 = [tag for tag in tags if tag >= "010" and tag[0] != "1"]
    unimarc = [tag for tag in tags if tag >= "010" and tag[0] != "2"]
    headings = ["100  1\\$aA", "110  2\\$aB", "100  1\\$aA$tT", "130  \\0$aU", "150  \\\\$aS"]
    library.load(
        with_every_field("00000ncm a2200000 a 4500", "book", "=245  00$aT", marc21),
        with_every_field("00000ny  a22000001n 4500", "held", "=852  \\\\$aTown", marc21),
        *(
            with_every_field("00000nz  a2200000n  4500", at, f"={heading}", marc21)
            for at, heading in enumerate([*headings, "151  \\\\$aP"])
        ),
        dialect=Dialect.MARC21,
    )
    library.load(
        with_every_field("00000ncm0 2200000   450 ", "OPE0000001", "=200  1\\$aT", unimarc),
        *(
            with_every_field("00000nx   2200000   45  ", f"u{tag}", f"={tag}  \\1$aN{tag}", unimarc)
            for tag in ("200", "210", "215", "230", "231", "232", "250")
        ),
        dialect=Dialect.UNIMARC,
    )
    assert "READ-43" not in {finding.rule for finding in library.findings()}
    graph = list(library.catalogue.snapshot().graph)
    assert standards.misuses(graph, ["bf", "bflc", "lrmer", "op"]) == set()
