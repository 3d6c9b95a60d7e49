"""Tests the rules for graphics with other ways to break them, and with near misses."""

import json
import re

import pytest
from rdflib import SH, Graph, URIRef
from rdflib.collection import Collection

from operum.headings.graphics import coded_values
from operum.headings.graphics.publication import parse_publication
from operum.loader.check import check, check_records
from operum.loader.corrections import corrections
from operum.marc import field_line, parse_mnemonic, parse_sbnmarc
from operum.ontology.codelists import code_list
from operum.shapes import examples
from operum.shapes.books import turtle_of

POSTER = {
    "LDR": "00000nkm0 22000003i 450\\",
    "100": "d1925",
    "101": "$aita",
    "102": "$aIT",
    "200": "$aFiera di Padova",
    "210": "$aPadova$cGrafiche Venete$d1925",
    "215": "$a1 manifesto$clitografia$d100x70 cm",
    "330": "$aManifesto che mostra un cavallo",
}
PLACE = "210 $aPadova$cGrafiche Venete$d"
RUN = "100 g19251928 + "
UNSURE = "100 f19201929 + "
SERIES = "LDR 00000nks0 22000003i 450\\ + 100 a1925 + " + PLACE + "1925- + "
OLD = "100 d1750 + 210 $aRoma$c[s.n.]$d1750 + 215 $a1 stampa$d310x450 mm + 620 $dRoma + "
COMPONENT = "LDR 00000nka2 22000003i 450\\ + 463 $1001TST9999999$12001 $aFiere$vp. 4 + "
IN_SERIES = "410 $1001TST9999999$12001 $aFiere$v"


def poster(changes, number=1):
    """`changes` are parted by ` + `. Each takes the place of the poster's own field."""
    changed = [(change[:3], change[4:]) for change in changes.split(" + ")]
    kept = [(tag, text) for tag, text in POSTER.items() if tag not in dict(changed)]
    fields = [("001", f"TST{number:07}"), *kept, *changed]
    lines = []
    for tag, text in sorted(fields, key=lambda one: one[0].replace("LDR", "000")):
        text = f"$a20240115{text:9}||||0itac50      ba" if tag == "100" else text
        indicators = "1\\" if text.startswith("$") else ""
        lines += [f"={tag}  {indicators}{text}"] if text else []
    return parse_mnemonic("\n".join(lines))[0]


CASES = {
    "102 $ait": "",
    "102 $aUN": "",
    "215 $a1 stampa$clitografia colorata a mano$d30x21 cm": "",
    "102 ": "05",
    "102 $aUK": "05",
    "101 $aITA$afra": "",
    "101 ": "08",
    "101 $aitl": "08",
    "101 $aabs$aita + 200 $a[Cavallo] + 300 $aTitolo attribuito": "11",
    "101 $aabs + 300 $aTitolo attribuito": "46",
    "100 ": "12",
    "100 D1925": "",
    "100 e19251890": "",
    "100 f19201930": "",
    "100 d19251928 + " + PLACE + "1925-1928": "18",
    "100 d1925 + " + PLACE + "1925-1928": "19",
    "100 d1920 + " + PLACE + "[192.]": "19",
    "100 f19301939 + " + PLACE + "[192.]": "19",
    "100 f1926 + " + PLACE + "[dopo il 1925]": "",
    "100 g19259999 + " + PLACE + "1925-": "",
    "100 g19251929 + " + PLACE + "1925-1928": "19",
    "100 d1952 + " + PLACE + "1925 [i.e. 1952]": "",
    SERIES + "702 $aBellini$4440": "",
    SERIES + "700 $aBellini$4440 + 700 $aRossato$4440": "146 146",
    SERIES + "461 $1001TST9999999$12001 $aFiere": "122",
    SERIES + "110 $aak": "04",
    COMPONENT + "100 c1925": "",
    COMPONENT + "100 d19251928": "",
    COMPONENT + "100 g19281925": "",
    COMPONENT + "100 d1930": "",
    "464 $1001TST9999999$12001 $aFiere$vtav. 4": "",
    SERIES + "463 $1001TST9999999$12001 $aFiere$1215  $d170x150 cm": "122",
    "225 $aFiere": "22",
    "225 $aFiere + " + IN_SERIES + "3": "",
    "200 $aA Padova!": "",
    "200 $aLa *fiera": "",
    "200 $aL'arena": "32",
    "101 $aeng + 200 $aI want you": "",
    "101 $aeng + 200 $aThe fair": "32",
    "200 $a<<[L'>>arena] + 300 $aTitolo attribuito che si ricava dal verso": "",
    "200 $a<<2: >>[Arena]$fM. B. + 300 $aTitolo dal verso": "",
    "200 $a[Arena$eveduta]": "46",
    "200 $aFiera di [Padova]": "",
    "200 $aFiera = Foire": "42",
    "200 $aE = mc2": "",
    "200 $aVincere... o morire": "",
    "200 $a<<La >>grande fiera di Padova ...": "45",
    "200 $aFiera$e7° anniversario": "132",
    "200 $aVittorio Emanuele III": "132",
    "200 $aCarlo V a Bologna": "132",
    "200 $aUmberto D.$eraggi X": "",
    "200 $aFIAT$eFabbrica italiana di automobili Torino": "133",
    "200 $aFIAT$ela nuova Balilla": "",
    "200 $aFiera$eribassi del 50%": "",
    "200 $aFiera di Padvoa [sic] + 510 $aFoire": "131",
    "210 $a[S.l.$cs.n.]$d1925$eRoma$gEliograf": "",
    "210 $a\\S.l.$cs.n.!$d1925": "",
    "210 $aPadova : Grafiche Venete, 1925": "",
    "210 $aPadova :$cGrafiche Venete,$d1925.": "",
    "210 $a[S.I.]$cGrafiche Venete$d1925": "69",
    "210 $aS.l.$cGrafiche Venete$d1925": "69",
    "210 $cGrafiche Venete$d1925": "69",
    "210 $aPadova$d1925": "73",
    "210 $d1925": "73",
    "210 $aPadova$c[editore non identificato]$d1925": "73",
    "210 ": "80",
    PLACE + "1925$e[Milano]$gModiano": "67",
    PLACE + "M.CM.XXV": "75",
    PLACE + "anno III": "76",
    PLACE + "1925 (III E.F.)": "76",
    PLACE + "1925-III": "76",
    PLACE + "III E. F. [1925]": "",
    PLACE + "©1925": "79",
    PLACE + "stampa 1925": "79",
    PLACE + "[cop. 1925]": "79",
    UNSURE + PLACE + "s.d.": "80",
    UNSURE + PLACE + "circa 1925": "80",
    UNSURE + PLACE + "[tra il 1920 e il 1929]": "",
    UNSURE + PLACE + "[sec. XX]": "",
    RUN + PLACE + "1925-28": "82",
    RUN + PLACE + "1925 - 1928": "82",
    RUN + PLACE + "dal 1925 al 1928": "82",
    PLACE + "1925-1925": "82",
    PLACE + "12/08/1925": "86",
    PLACE + "VIII 1925": "86",
    PLACE + "1925-08-12": "86",
    "215 ": "89",
    "215 $amanifesto": "89",
    "215 $a1 manif.": "89",
    "215 $a1 locandina": "90",
    "215 $a1 manifesto (2 fogli)": "91",
    "215 $a1 manifesto (due fogli) + 300 $aComposto da due fogli": "91",
    "215 $a1 custodia (3 stampe, 2 disegni) + 330 ": "",
    "215 $a1 foglio$d70x50 cm": "24",
    "215 $a1 foglio$d70x50 cm + 300 $aIl foglio è stampato su entrambi i lati": "",
    "215 $a1 manifesto$d40x30 cm": "",
    "215 $a1 manifesto : litografia, col. ; 100x70 cm": "96",
    "215 $a1 manifesto$cbianco e nero": "96",
    "215 $a1 manifesto$crosso, blu, giallo e nero": "96",
    "215 $a1 stampa$cacquaforte colorata a mano": "",
    "215 $a1 stampa$coleografia, a colori": "97",
    "215 $a1 stampa$d50 cm": "98",
    "215 $a1 stampa$dcm 50x35": "98",
    "215 $a1 stampa$d9,5x7 cm": "98",
    "215 $a1 stampa$d9x7 cm": "103",
    "215 $a1 stampa$ddiam. 50 cm": "100",
    "215 $a1 stampa$d50 cm (ovale)": "100",
    "461 $1001TST9999999$12001 $aFiere$1215  $d70x50 cm": "105",
    "300 $aIn calce: Comune di Padova. - Esemplare n. 12": "118",
    "300 $aData desunta dal timbro a secco": "",
    IN_SERIES + "n. 4": "127",
    IN_SERIES + "[4]": "127",
    IN_SERIES + "4-5": "128",
    IN_SERIES + "2.IV": "128",
    "116 $aii cxx    bhbmcdcead": "157",
    "116 $aii cxx    bhbmcdad": "",
    "116 $afi bxx    zz    zz + 101 ": "08",
    "215 $a1 matrice + 101 ": "",
    "215 $a1 fotografia + 330 $aVeduta del porto": "",
    "215 $a1 fotografia + 101 ": "08",
    "700 $aBellini$4440 + 710 $aGrafiche Venete$4650": "150",
    "700 $aBellini$4440$4650": "",
    "700 $aA$4440 + 701 $aB$4440 + 701 $aC$4440 + 711 $aD$4440": "143",
    "702 $aBellini$4205": "141",
    "702 $aBellini$4390": "",
    "730 $aBellini$4440": "137",
    OLD + "700 $aBellini$4070 + 702 $aRossato$4350": "138",
    OLD + "702 $aRossato$4350": "138",
    OLD + "700 $aBellini$4360 + 702 $aRossato$4901": "",
}


def rules_broken(records, rules="auto", severities=("violation", "warning")):
    found = [[] for _ in records]
    for finding in check_records(records, rules):
        if finding.rule.startswith("SBNG") and finding.severity in severities:
            found[finding.position - 1].append(finding.rule.removeprefix("SBNG-"))
    return [" ".join(rules) for rules in found]


def test_each_fault_gives_one_finding_and_a_near_miss_none():
    records = [poster(changes, number) for number, changes in enumerate(CASES, 1)]
    assert dict(zip(CASES, rules_broken(records), strict=True)) == CASES


def test_both_engines_exempt_a_component_and_quote_the_coded_dates_of_a_monograph(engine):
    records = [poster("100 d19251928", 1), poster(COMPONENT + "100 d19251928", 2)]
    found = [(one.position, one.rule, one.value) for one in check_records(records, engine=engine)]
    assert found == [(1, "SBNG-18", "d19251928")]


def _in_a_record(element, text):
    """Writes an example of the book as changes to the poster, with the codes that it implies."""
    if element == "title":
        titles, _, names = text.partition(" / ")
        responsible = f"$f{names}" if names else ""
        note = " + 300 $aTitolo attribuito" if text.startswith("[") else ""
        other = " + 517 $aAltro titolo" if "[!]" in text else ""
        return f"200 $a{titles.replace(' : ', '$e')}{responsible}{note}{other}"
    if element in ("extent", "physical", "dimensions"):
        text = f"1 stampa ; {text}" if element == "dimensions" else text
        note = " + 300 $aCostituito da più fogli" if "fogli)" in text else ""
        return f"215 $a{text.replace(' : ', '$c').replace(' ; ', '$d')}{note}"
    if element in ("sequence", "note"):
        return (
            IN_SERIES + text
            if element == "sequence"
            else f"200 $a[Fiera] + 300 $aTitolo attribuito + 300 $a{text}"
        )
    text = {"date": f"Roma : Danesi, {text}", "place": f"{text} : Danesi"}.get(element, text)
    coded = coded_values("publication", text)
    dates = "".join(coded.get(key) or "" for key in ("date_type", "date1", "date2")).lower()
    drawing = "" if parse_publication(text).statements[0].names else " + 215 $a1 disegno"
    return f"100 {dates or 'f1900'} + 210 $a{text}{drawing}"


def test_the_books_own_examples_break_no_rule(shared):
    lines = (shared / "rules/examples/sbn-graphics.jsonl").read_text("utf-8").splitlines()
    changes = [
        _in_a_record(one["element"], one["text"])
        for one in map(json.loads, lines)
        if not re.match("description|link|contents|copy_note", one["element"])
    ]
    records = [poster(change, number) for number, change in enumerate(changes, 1)]
    found = zip(changes, rules_broken(records, severities=["violation"]), strict=True)
    assert len(changes) > 230
    assert {change: rules for change, rules in found if rules} == {}


def test_sbnmarc_shows_an_asterisk_that_is_missing_or_a_code_that_does_not_fit():
    right = examples("sbn-graphics")["SBNG-01"].right
    printed = "".join(f"<a_116_10>{code}</a_116_10>" for code in ("bh", "bm", "cd", "ce"))
    changes = {
        ("*Fiera", "Fiera"): "32",
        ("*Fiera", "*La fiera"): "32",
        ("*Fiera", "La *fiera"): "",
        ('naturaDoc="M"', 'naturaDoc="S"'): "04",
        ('tipoRecord="k"', 'tipoRecord="a"'): "03",
        ('tipoMateriale="G"', ""): "01",
        ("</T215>", f"</T215><T116>{printed}</T116>"): "157",
    }
    found = [rules_broken(parse_sbnmarc(right.replace(*change)))[0] for change in changes]
    assert found == list(changes.values())


def test_a_names_own_record_is_checked_when_the_book_is_named():
    linked = examples("sbn-graphics")["SBNG-148"].wrong
    inner = linked.partition("<ElementoAutLegato>")[2].rpartition("</ElementoAutLegato>")[0]
    records = parse_sbnmarc(f"<ElementoAut>{inner}</ElementoAut>")
    assert rules_broken(records) == [""]
    assert rules_broken(records, "sbn-graphics") == ["148"]


@pytest.mark.parametrize(
    ("rule", "wrong", "right"),
    [
        ("69", "210 $a[S.I. :$cs.n.]", "$a[S.l. :$cs.n.]"),
        ("73", "210 $a[S.l.$csenza nome],$d1925", "$a[S.l.$cs.n.],$d1925"),
        ("75", "210 $dMDCXIII.", "$d1613."),
        ("79", "210 $d1925, c1924", "$d1925, c1924"),
        ("82", "210 $d1925/28", "$d1925-1928"),
        ("82", "210 $d1898/02", "$d1898/02"),
        ("86", "210 $d31.31.1925", "$d31.31.1925"),
        ("97", "215 $ccromolitografia, a colori ;$d9x7 cm", "$ccromolitografia ;$d9x7 cm"),
        ("98", "215 $dcm 49,2 x 35", "$d50x35 cm"),
        ("98", "215 $d1.200x800 mm", "$d1.200x800 mm"),
        ("98", "215 $d35x47x8 cm", "$d35x47x8 cm"),
        ("127", "410 $aFiere$vvol. 4, n. [20]", "$aFiere$v4.20"),
        ("127", "410 $aFiere$vnuova serie 3", "$aFiere$vnuova serie 3"),
        ("128", "410 $aFiere$vXII", "$aFiere$v12"),
        ("42", "200 $aFiera$dFoire$eprintemps$fM. B.$zfre", "$aFiera$fM. B."),
    ],
)
def test_a_correction_keeps_the_rest_and_leaves_what_it_cannot_tell(rule, wrong, right):
    record = poster(wrong)
    mended = corrections()[f"SBNG-{rule}"].mend(record.get(wrong[:3]), record)
    assert field_line(mended)[8:] == right


def test_the_shapes_accept_every_code_of_the_lists():
    graph = Graph().parse(data=turtle_of("sbn-graphics"))

    def accepted(rule):
        shape = URIRef(f"https://w3id.org/operum/rule/SBNG-{rule}")
        listed = graph.value(graph.value(shape, SH.property, default=shape), SH["in"])
        return set(map(str, Collection(graph, listed)))

    assert accepted("05") >= {code for one in code_list("country") for code in one.values("iso")}
    assert accepted("08") >= {language.code for language in code_list("language")}
    lists = {153: "graphic-type", 154: "support", 156: "drawing-technique", 157: "print-technique"}
    for rule, scheme in lists.items():
        codes = {code for concept in code_list(scheme) for code in concept.values("unimarc")}
        assert accepted(rule) - {"u", "z", "uu", "xx", "zz"} == codes


def test_a_finding_on_a_link_or_an_area_cites_that_very_field():
    changes = "208 $aPartitura + 411 $aVedute$vIV + 711 $aBanca di Roma$4723 + 712 $aDanesi"
    found = {(one.rule, one.field, one.value) for one in check_records([poster(changes, 1)])}
    assert found >= {
        ("SBNG-22", "208", "Partitura"),
        ("SBNG-122", "411", "Vedute ; IV"),
        ("SBNG-139", "711", "Banca di Roma $4 723"),
        ("SBNG-141", "712", "Danesi"),
    }


def test_real_photographs_are_checked_but_not_for_the_terms_of_prints(shared):
    findings = check([str(shared / "records/sbnmarc/example2.xml")], workers=1).findings
    assert sorted(one.rule for one in findings) == ["SBNG-132", "SBNG-67", "SBNG-89", "SBNG-98"]
