"""Gives a right and a wrong example for each rule that is in no rule book.

These are the rules for reading files (`READ-nn`) and the rules of the model (`CORE-nn`).
"""

from operum.shapes import RuleExample

_LEADER = "=LDR  00000nam a2200000 a 4500\n"
_NUMBER = "=001  1\n"
_TITLE = "=245  10$aSilas Marner.\n"
_BOOK = _LEADER + _NUMBER + _TITLE
_XML = (
    '<record xmlns="http://www.loc.gov/MARC21/slim">\n'
    "<leader>00000nam a2200000 a 4500</leader>\n"
    '<controlfield tag="001">1</controlfield>\n'
    '<datafield tag="245" ind1="1" ind2="0">\n'
    '<subfield code="a">Silas Marner.</subfield>\n'
    "</datafield>\n</record>\n"
)
_HOLDINGS = "\n=LDR  00000nx  a2200000un 4500\n=001  h1\n=004  {}\n=852  \\\\$aMain$hPR4670\n"
_AUTHORITY = "=LDR  00000nz  a2200000n  4500\n=001  a1\n"
_ISO2709 = "{}nam a2200049 a 4500001000200000245001800002␞1␞10␟aSilas Marner.␞␝"
_ACCENTED = _ISO2709.format("00070").replace("Silas Marner", "La Renommée")


def _field(right: str, wrong: str) -> RuleExample:
    return RuleExample(f"{_BOOK}{right}\n", f"{_BOOK}{wrong}\n")


def _volume(number: int, title: str, link: str) -> str:
    return f"{_LEADER}=001  {number}\n=245  00$a{title}.\n{link}\n"


def _graph(shared: str, right: str, wrong: str = "") -> RuleExample:
    separator = " ;" if wrong else ""
    return RuleExample(f"{shared} ;\n    {right} .", f"{shared}{separator}\n    {wrong} .")


_PART = _volume(1, "Poems", "=773  0\\$tWorks$w2")

OTHER_EXAMPLES = {
    "READ-01": RuleExample(_XML, _XML.replace("</subfield>", "</sub>")),
    "READ-02": RuleExample(_XML, _XML.partition(" Marner")[0]),
    "READ-03": _field("=500  \\\\$aFirst edition.", "=500  \\\\$a… (16,000,000 bytes)"),
    "READ-04": RuleExample(_ISO2709.format("00070"), _ISO2709.format("00099")),
    "READ-05": RuleExample(_BOOK, _NUMBER + _TITLE),
    "READ-06": RuleExample(_XML, _XML.replace('"245"', '"24"')),
    "READ-07": RuleExample(_BOOK, _BOOK.replace("  10$", "  1$")),
    "READ-08": _field("=500  \\\\$aFirst edition.", "=500  \\\\First edition."),
    "READ-09": _field("=500  \\\\$aFirst edition.", "=500  \\\\$a"),
    "READ-10": _field("=008  850101s1861    enk           000 1 eng d", "=008  850101s1861"),
    "READ-11": RuleExample(_BOOK, _LEADER + _NUMBER + "=001  2\n" + _TITLE),
    "READ-12": _field("=500  \\\\$aFirst edition.", "=500  ##$aFirst edition."),
    "READ-13": _field("=500  \\\\$aFirst edition.", "=500  \\\\$aFirst\nedition."),
    "READ-20": RuleExample(_ACCENTED, _ACCENTED.replace("nam a", "nam  ")),
    "READ-21": _field("=500  \\\\$aReli‹C3 A9›.", "=500  \\\\$aReli‹E9›."),
    "READ-22": _field("=500  \\\\$aRelié, doré.", "=500  \\\\$aRelié, dor‹C3›."),
    "READ-23": _field("=500  \\\\$aRelié.", "=500  \\\\$aReliÃ©."),
    "READ-24": _field("=500  \\\\$aFirst edition.", "=500  \\\\$aFirst ‹07›edition."),
    "READ-25": _field("=246  3\\$a‹C2 98›The ‹C2 9C›weaver", "=246  3\\$a‹C2 98›The weaver"),
    "READ-30": RuleExample(_BOOK, "=LDR  00000nam  2200000       \n=001  1\n=300  \\\\$a364 p.\n"),
    "READ-40": RuleExample(_BOOK, _LEADER + _TITLE),
    "READ-41": RuleExample(
        f"{_BOOK}\n{_volume(2, 'Beowulf', '')}", f"{_BOOK}\n{_volume(1, 'Beowulf', '')}"
    ),
    "READ-42": RuleExample(_BOOK + _HOLDINGS.format(1), _BOOK + _HOLDINGS.format(7)),
    "READ-43": RuleExample(
        _AUTHORITY + "=100  1\\$aEliot, George\n", _AUTHORITY + "=670  \\\\$aSilas Marner, 1861\n"
    ),
    "CORE-01": RuleExample(_BOOK, _LEADER + _NUMBER + "=100  1\\$aEliot, George.\n"),
    "CORE-02": RuleExample(
        f"{_PART}\n{_volume(2, 'Works', '')}",
        _PART + "\n" + _volume(2, "Works", "=773  0\\$tPoems$w1"),
    ),
    "CORE-03": _graph("<agent/1> a lrmer:E7", 'rdfs:label "Eliot, George"'),
    "CORE-04": _graph(
        "<work/1> a bf:Hub, lrmer:E2 ;\n    bf:hasExpression <expression/1>",
        "lrmer:R2 <expression/1>",
        "lrmer:R2 <expression/2>",
    ),
    "CORE-05": _graph(
        "<expression/1> a bf:Work, lrmer:E3 ;\n    bf:expressionOf <work/1>",
        "lrmer:R2i <work/1>",
        "lrmer:R2i <work/1>, <work/2>",
    ),
    "CORE-06": _graph(
        "<manifestation/1> a bf:Instance, lrmer:E4 ;\n    bf:instanceOf <expression/1>",
        "lrmer:R3i <expression/1>",
        "lrmer:R3i <expression/2>",
    ),
    "CORE-07": _graph(
        "<item/1> a bf:Item, lrmer:E5 ;\n    bf:itemOf <manifestation/1>",
        "lrmer:R4i <manifestation/1>",
        "lrmer:R4i <manifestation/2>",
    ),
    "CORE-08": _graph(
        "<work/1#author> a bf:Contribution ;\n    bf:role relators:aut", "bf:agent <agent/1>"
    ),
    "CORE-09": _graph("<work/1#title> a bf:Title, lrmer:E9", 'bf:mainTitle "Silas Marner"'),
    "CORE-10": _graph("<manifestation/1#isbn> a bf:Isbn", 'rdf:value "9780141439754"'),
    "CORE-11": _graph(
        "<manifestation/1> op:latestYear 1861", "op:earliestYear 1860", "op:earliestYear 1862"
    ),
}
