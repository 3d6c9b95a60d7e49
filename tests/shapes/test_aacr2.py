"""Tests AACR2 on other ways to write each fault, and on headings that only look faulty."""

import json

import pytest

from operum.loader.check import check_records

NAME = r"100  1\$aMilton, John. + "
LAND = r"110  1\$aFrance. + "
RDA = r"040  \\$aXX$erda + "
SCORE = "LDR  00000ncm a2200000 a 4500 + " + NAME
OWN, BIBLE, ABOUT = NAME + "240  10$a", r"130  0\$aBible.", "630  00$aBible."

# The fields of a record whose language is English, the one rule that it breaks, and the proposal.
FAULTS = [
    (r"130  0\$aBeowulf + 130  0\$aEdda", 4, ""),
    (r"130  0\$aBeowulf + 240  10$aEdda", 4, ""),
    (NAME + r"130  0\$aPoems.", 4, "240  10$aPoems"),
    ("240  10$aLaws, etc.", 3, r"130  0\$aLaws, etc."),
    (OWN + "[Comus.$lEnglish]", 7, "240  10$aComus.$lEnglish"),
    (r"700  12$aMilton, John.$t[Lycidas].$4aut", 7, "700  12$aMilton, John.$tLycidas.$4aut"),
    (r"130  0\$a[Bible.$lEnglish.$f1990.]", 7, r"130  0\$aBible.$lEnglish.$f1990."),
    (
        "600  10$aMilton, John.$tThe tenure$xSources.",
        10,
        "600  10$aMilton, John.$tTenure$xSources.",
    ),
    (r"830  \2$aL'univers ;$v4.", 10, r"830  \0$aUnivers ;$v4."),
    (OWN + "A mask", 10, ""),
    (OWN + "Paradise lost.$nBook four", 37, ""),
    (NAME + "240  13$aIl pleut", 10, ""),
    (NAME + "240  14$aComus", 10, ""),
    (r"730  0\$a紅樓夢.", 11, ""),
    (r"130  0\$aAmnesty International. + 710  2\$aAmnesty International.", 22, ""),
    (r"130  0\$aTimes(Leeds)", 24, r"130  0\$aTimes (Leeds)"),
    (r"730  0\$aAlert (COVID-19.$lKorean.", 24, r"730  0\$aAlert (COVID-19).$lKorean."),
    (r"730  0\$aEdda.$lFrançais & English.", 32, r"730  0\$aEdda.$lFrench & English."),
    (r"730  0\$aEdda.$lEnglsh.", 32, ""),
    (r"730  0\$aMetropolis [motion picture]", 34, r"730  0\$aMetropolis"),
    (OWN + "Paradise lost. Book IX-X", 37, "240  10$aParadise lost. Book 9-10"),
    (r"730  0\$aHenry IV.$nPart I.$lFrench.", 37, r"730  0\$aHenry IV.$nPart 1.$lFrench."),
    (OWN + "Paradisul pierdut.$nCartea IV", 37, "240  10$aParadisul pierdut.$nCartea 4"),
    (OWN + "Paradisul pierdut.$nCărțile 9-10", 39, "240  10$aParadisul pierdut.$nCartea 9-10"),
    (OWN + "Paradise lost.$nBooks 9 and 10", 39, "240  10$aParadise lost.$nBook 9-10"),
    (OWN + "Paradise lost.$nBooks 1 and 4", 39, ""),
    (OWN + "Opere.$lLimba engleză", 45, "240  10$aOpere.$lLimba engleză.$f1990"),
    (r"130  0\$aSelections.", 47, ""),
    (BIBLE + "$kSelections.$lEnglish.$f1990.", 51, BIBLE + "$lEnglish.$kSelections.$f1990."),
    (LAND + "240  10$aLegi etc.", 59, ""),
    (OWN + "Laws, etc.", 60, ""),
    (
        r"710  1\$aSpain.$tTreaties, etc.$gFrance,$d1659-11-07.",
        64,
        r"710  1\$aSpain.$tTreaties, etc.$gFrance,$d1659 Nov. 7.",
    ),
    (LAND + "240  10$aTreaties, etc.$d7/11/1659", 64, ""),
    (
        RDA + r"130  0\$aTreaty of Ghent$d(Dec. 24, 1814)",
        64,
        r"130  0\$aTreaty of Ghent$d(1814 December 24)",
    ),
    (BIBLE + "$lEnglish.$pN.T.$f1990.$0(X)1", 68, BIBLE + "$pN.T.$lEnglish.$f1990.$0(X)1"),
    (BIBLE + "$f1990.$lEnglish.", 68, BIBLE + "$lEnglish.$f1990."),
    (ABOUT + "$pNT.$pLuke.", 69, ABOUT + "$pN.T.$pLuke."),
    (ABOUT + "$pLuke.", 70, ABOUT + "$pN.T.$pLuke."),
    (ABOUT + "$pN.T.$pGospels.$pLuke.", 70, ABOUT + "$pN.T.$pLuke."),
    (RDA + ABOUT + "$pNew Testament.$pRuth.", 70, ABOUT + "$pRuth."),
    ("630  00$aBiblia.$pN.T.$pEstera.", 70, "630  00$aBiblia.$pV.T.$pEstera."),
    (ABOUT + "$pO.T.$pBook of Jubilees.", 71, ""),
    (ABOUT + "$pN.T.$p1 John.", 72, ABOUT + "$pN.T.$pEpistle of John, 1st."),
    (ABOUT + "$pO.T.$pKings II.", 72, ABOUT + "$pO.T.$pKings, 2nd."),
    (ABOUT + "$pO.T.$pKings, 1.", 72, ABOUT + "$pO.T.$pKings, 1st."),
    (ABOUT + "$pN.T.$pFirst Peter II, 9.", 72, ABOUT + "$pN.T.$pPeter, 1st, II, 9."),
    ("630  00$aBiblia.$pV.T.$pRegii 2.", 72, "630  00$aBiblia.$pV.T.$pRegii, 2."),
    (ABOUT + "$pO.T.$pPsalms 23.", 73, ABOUT + "$pO.T.$pPsalms XXIII."),
    (ABOUT + "$pO.T.$pPsalms.$n23.", 73, ""),
    (ABOUT + "$pN.T.$pJohn 3:16.", 73, ABOUT + "$pN.T.$pJohn III, 16."),
    (ABOUT + "$pN.T.$pJohn III, XVI.", 73, ""),
    (ABOUT + "$pO.T.$pGenesis 12:1-25:11.", 73, ABOUT + "$pO.T.$pGenesis XII, 1-XXV, 11."),
    (ABOUT + "$pO.T.$pKings, 1st, 3.", 73, ABOUT + "$pO.T.$pKings, 1st, III."),
    (ABOUT + "$pN.T.$pApocrypha.", 75, ABOUT + "$pO.T.$pApocrypha."),
    (ABOUT + "$pO.T.$pApocrypha.$pRuth.", 75, ABOUT + "$pO.T.$pRuth."),
    (r"041  1\$aeng$hheb + " + BIBLE + "$f1990.", 81, BIBLE + "$lEnglish.$f1990."),
    ("730  02$aBiblia.$f1990.", 81, "730  02$aBiblia.$lLimba engleză.$f1990."),
    ("730  02$aBiblia.$lLimbile latină & franceză.$f1990.", 83, ""),
    (r"041  1\$aengfreger + " + BIBLE + "$lEnglish.$f1990.", 85, BIBLE + "$lPolyglot.$f1990."),
    (
        r"130  0\$aBiblia.$lEdiție multilingvă.$sLuther.$f1990.",
        86,
        r"130  0\$aBiblia.$lEdiție multilingvă.$f1990.",
    ),
    (
        BIBLE + "$lEnglish.$sConfraternity-Douai.$f1990.",
        88,
        BIBLE + "$lEnglish.$sConfraternity.$f1990.",
    ),
    (BIBLE + "$lEnglish.$f1909.", 92, BIBLE + "$lEnglish.$f1990."),
    ("630  00$aCoranul.$pJuz'XXX.", 106, ""),
    (RDA + "630  00$aQurʼan.$pSūrah 2.", 106, ""),
    (OWN + "Trios$mstrings$nop. 9", 122, "240  10$aTrios,$mstrings,$nop. 9"),
    (
        OWN + "Suites,$rG major,$nBWV 1007.$pGigue;$oarr.",
        122,
        "240  10$aSuites,$nBWV 1007,$rG major.$pGigue;$oarr.",
    ),
    (OWN + "Comus, arr.", 129, "240  10$aComus;$oarr."),
    (OWN + "Comus (arr.)", 129, "240  10$aComus;$oarr."),
    (RDA + OWN + "Comus,$oarranged", 129, "240  10$aComus;$oarranged"),
]
SOUND = [
    "880  02$6730-00$a紅樓夢.",
    r"880  \0$6830-00/(N$aБиблиотека поэта ;$v4.",
    r"880  1\$6800-07/(N$aГоголь, Николай.$tСочинения.$f1966.",
    "880  00$6630-00$aThe Edda.",
    r"130  0\$aLos Angeles times",
    r"130  0\$aReport(s) under section 501(c)",
    r"130  0\$aTimes (Charleston (S.C.) : 1900)",
    r"130  0\$aPhysical review.$nPart C",
    r"130  0\$aStudies of γ rays",
    r"040  \\$aXX$brus + 130  0\$aСлово о полку",
    r"130  0\$aBeowulf. + 245  00$aBeowulf :$ba new edition.",
    r"130  0\$aEdda. + 245  00$aNorse poems. + 246  3\$aNorse poems",
    r"041  1\$aeng$afre$hfre + " + OWN + "Candide",
    r"041  0\$aang + 008  240115s1990    enk           000 1 ang d + 130  0\$aEdda.$lAnglo-Saxon.",
    r"041  1\$agre$heng + " + OWN + "Comus.$lGreek",
    r"041  1\$agre$hgrc + 008  240115s1990    gr            000 1 gre d + 130  0\$aIliad.$lGreek.",
    RDA + r"041  1\$aeng$alat$hheb + " + BIBLE + " + 730  02$aBible.$lLatin.",
    r"040  \\$aXX$bfre + " + OWN + "Comus.$lAnglais",
    r"830  \0$aEssays (Hogarth Press) ;$v3.",
    "600  10$aMilton, John.$tWorks$xConcordances.",
    SCORE + "240  10$aSelections",
    SCORE + "240  10$aMessiah.$nPart II",
    OWN + "Suites,$mpiano,$rG major.$nNo. 2",
    OWN + "Suites,$mpiano,$rG major$n(1904)",
    OWN + "Comus;$oarranged",
    LAND + "240  10$aTreaties, etc.$gSpain,$d1659 November 7",
    LAND + "240  10$aTratate etc.$gSpania,$d1659 nov. 7",
    r"130  0\$aTreaty of Utrecht$d(1713)",
    r"130  0\$aBiblia pauperum.",
    BIBLE + "$lEnglish.$f1990?",
    BIBLE + r"$lEnglish.$f1535. + 500  \\$aFacsimile of the first edition.",
    "730  02$aBible.$lHebrew-Greek.$f1990.",
    ABOUT + "$pN.T.$pCorinthians, 1st, XIII, 4-7.",
    ABOUT + "$pO.T.$pProphets (Neviʼim)",
    ABOUT + "$pN.T.$pJude 3-4.",
    "630  07$aBible.$p1 Kings.$2local",
    RDA + NAME + "240  14$aThe history of Britain",
    RDA + OWN + "Works.$kSelections.$lEnglish",
    RDA + LAND + "240  10$aLaws, etc.",
    RDA + BIBLE + "$pNew Testament.$kSelections.$lEnglish.",
    RDA + ABOUT + "$pTobit.",
    RDA + ABOUT + "$pApocrypha.",
    RDA + "730  02$aBible.$pPsalms.",
    RDA + "LDR  00000ncm a2200000 c 4500 + " + OWN + "Trios$mstrings$nop. 9$oarranged",
]


def _ours(findings):
    return [one for one in findings if one.rule.startswith("AACR")]


@pytest.fixture(scope="module")
def found(engine, record):
    cases = [case[0] for case in FAULTS] + SOUND
    records = [record("aacr2", fields, number) for number, fields in enumerate(cases)]
    by_case = {fields: [] for fields in cases}
    for one in _ours(check_records(records, "auto", engine)):
        by_case[cases[one.position - 1]].append((int(one.rule[5:]), one.fix[1:]))
    return by_case


@pytest.mark.parametrize(("fields", "rule", "fix"), FAULTS)
def test_one_fault_gives_one_finding_and_its_correction(found, fields, rule, fix):
    assert found[fields] == [(rule, fix)]


@pytest.mark.parametrize("fields", SOUND)
def test_what_only_looks_like_a_fault_gives_no_finding(found, fields):
    assert found[fields] == []


def test_a_corrected_field_breaks_no_rule(record, broken_rules):
    mended = [
        " + ".join([*fields.split(" + ")[:-1], fix])
        for fields, _, fix in FAULTS
        if fix and fix[:3] in fields
    ]
    records = [record("aacr2", fields, number) for number, fields in enumerate(mended)]
    assert len(records) > 30
    assert [case for case in zip(mended, broken_rules(records), strict=True) if case[1]] == []


def test_a_heading_converted_to_rda_is_not_blamed_for_what_rda_leaves_out(record):
    findings = _ours(check_records([record("aacr2", "730  02$aBible.$pPsalms.", 1)]))
    assert [(one.rule, one.severity) for one in findings] == [("AACR-70", "warning")]


AUTHORITY = r"LDR  00000nz  a2200000n  4500 + 040  \\$aXX$eaacr2 + "
SERIAL = r"LDR  00000nas a2200000 a 4500 + 130  0\$aTimes (Leeds) + 022  \\$a"


@pytest.mark.parametrize(
    ("first", "second", "rules"),
    [
        (AUTHORITY + r"130  \0$aGenesis", AUTHORITY + r"130  \0$aGENESIS.", ["AACR-22"]),
        (SERIAL + "0140-0460", SERIAL + "0307-661X", ["AACR-22"]),
        (SERIAL + "0140-0460", SERIAL + "0140-0460", []),
        (
            OWN + "Ode$0(DLC)n 801",
            OWN + "Ode$0http://id.loc.gov/authorities/names/n802",
            ["AACR-23"],
        ),
        (OWN + "Ode$0(DLC)n 801", OWN + "Ode$0http://id.loc.gov/authorities/names/n801", []),
        (OWN + "Ode$0(DLC)n 801", OWN + r"Ode + 046  \\$k1629", []),
        (AUTHORITY + r"100  1\$aKeats.$tOde", AUTHORITY + r"100  1\$aGray.$tOde", []),
        (
            SCORE + r"240  10$aEgmont + 380  \\$aOverture",
            SCORE + r"240  10$aEgmont + 380  \\$aOpera",
            ["AACR-120"],
        ),
    ],
)
def test_equal_headings_clash_only_if_their_records_mean_different_works(
    record, broken_rules, first, second, rules
):
    records = [record("aacr2", first, 1), record("aacr2", second, 2)]
    assert broken_rules(records) == [rules, rules]


def _in_subfields(parts):
    """One of the book's headings, coded as a cataloguer would code it."""
    title = parts["title"] + (f", {parts['occasion']}" if "occasion" in parts else "")
    numbers = [parts.get("number") and f"nr. {parts['number']}", parts.get("catalogue")]
    numbers.insert(1, parts.get("opus") and f"op. {parts['opus']}")
    music = [("m", ", ".join(parts.get("medium", ()))), ("n", ", ".join(filter(None, numbers)))]
    text = title + "".join(f",${c}{v}" for c, v in (*music, ("r", parts.get("key"))) if v)
    text += f" ({', '.join(parts['qualifiers'])})" if "qualifiers" in parts else ""
    text += "".join(f".$p{part}" for part in parts.get("part", ()))
    for key, form in (("book_number", ", {}"), ("passage", " {}"), ("verse", ", {}")):
        text += form.format(parts[key]) if key in parts else ""
    names = parts.get("language", [])
    language = names and f"{'Limbile' if names[1:] else 'Limba'} {' & '.join(names)}"
    additions = [
        ("s", parts.get("form")),
        ("l", "Ediție multilingvă" if parts.get("polyglot") else language),
        ("s", parts.get("version")),
        ("k", parts.get("selections") and "Selecții"),
        ("f", parts.get("year")),
    ]
    text += "".join(f".${code}{value}" for code, value in additions if value)
    return text.replace("..$", ".$") + ";$oarr." * parts.get("arranged", False)


def test_the_books_own_headings_keep_its_rules(shared, record, broken_rules):
    lines = (shared / "rules/examples/aacr2.jsonl").read_text(encoding="utf-8").splitlines()
    cases = []
    for example in map(json.loads, lines):
        if example["role"] == "reference" or "nonconforming" in example:
            continue
        title = _in_subfields(example["parts"])
        if example["kind"] in ("bible", "scripture"):
            # Without its year it is not complete enough to be an item's own heading.
            cases.append(("730  02$a" if "year" in example["parts"] else "630  00$a") + title)
        else:
            cases.append(r"610  20$aAutor.$t" + title)
    records = [record("aacr2", r"040  \\$brum + " + one, at) for at, one in enumerate(cases)]
    assert len(records) > 150
    assert [case for case in zip(cases, broken_rules(records), strict=True) if case[1]] == []


def test_videos_with_one_heading_and_different_directors_clash(record, broken_rules):
    video = r"LDR  00000ngm a2200000 a 4500 + 130  0\$aHamlet. + 700  1\$a"
    directors = ["Olivier, Laurence,$edirector.", "Olivier, L.$4drt", "Branagh, Kenneth.$4drt"]
    records = [record("aacr2", video + name, at) for at, name in enumerate(directors)]
    assert broken_rules(records[:2]) == [[], []]
    assert broken_rules(records[1:]) == [["AACR-22"], ["AACR-22"]]
