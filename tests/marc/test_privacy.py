"""Private fields and withheld records."""

import pickle
import re

import pytest

from operum.marc import (
    DEFAULT_PRIVATE_FIELDS,
    Dialect,
    Kind,
    MarcError,
    Privacy,
    parse_mnemonic,
    recognise,
    to_mnemonic,
)

BOOK = "=245  00$aEmma"
RISM = "=003  DE-633\n=245  00$aMissa"
SBN = "=200  1\\$aEmma"
DEFAULTS = Privacy(DEFAULT_PRIVATE_FIELDS, [])


def shown(privacy, head, *lines):
    """Which of the lines are served, or None if the record is withheld."""
    [record] = parse_mnemonic("\n".join([head, *lines]))
    public = privacy.public(record, *recognise(record))
    return public and to_mnemonic(public).splitlines()[len(parse_mnemonic(head)[0].fields) + 1 :]


def test_defaults_take_non_public_notes_and_leave_the_rest():
    assert shown(
        DEFAULTS,
        BOOK,
        "=541  0\\$aA shy donor",
        "=541  1\\$aA dealer$h£5",
        "=590  \\\\$aSigned",
        "=852  \\\\$bMain$xDamp$zAsk",
        "=856  40$xOnly a note",
    ) == ["=541  1\\$aA dealer", "=590  \\\\$aSigned", "=852  \\\\$bMain$zAsk"]


@pytest.mark.parametrize(
    "text",
    [
        RISM + "\n=593  \\\\$aAutograph\n=594  \\\\$bS\n=852  \\\\$aI-Xy$x30000001",
        SBN + "\n=899  \\\\$1830026$cA 1\n=928  \\\\$bpf\n=929  \\\\$eb\n=950  \\\\$dA 1",
    ],
)
def test_music_and_holdings_are_public_and_the_record_is_not_copied(text):
    [record] = parse_mnemonic(text)
    assert DEFAULTS.public(record, *recognise(record)) is record


def test_the_marc21_list_holds_for_rism_but_its_ranges_spare_rism_s_own_fields():
    privacy = Privacy({"marc21": ["59X", "852$x"], "rism": []}, [])
    lines = ["=590  \\\\$aOurs", "=593  \\\\$aCopy", "=852  \\\\$aI-Xy$xDamp"]
    assert shown(privacy, RISM, *lines) == ["=593  \\\\$aCopy", "=852  \\\\$aI-Xy"]
    assert shown(privacy, BOOK, *lines) == ["=852  \\\\$aI-Xy"]


@pytest.mark.parametrize("fields", [{"rism": ["852"]}, {"marc21": ["852"]}, {"rism": ["852$a$x"]}])
def test_rism_holdings_can_be_made_private(fields):
    assert shown(Privacy(fields, []), RISM, "=852  \\\\$aI-Xy$x30000001") == []


def test_a_selector_for_one_kind_of_record():
    authority = "=LDR  00000nz  a2200000n  4500\n=100  1\\$aAusten"
    assert shown(DEFAULTS, authority, "=667  \\\\$aCheck") == []
    assert shown(DEFAULTS, BOOK, "=667  \\\\$aCheck") == ["=667  \\\\$aCheck"]


def test_ranges_control_fields_and_letter_tags():
    privacy = Privacy({"marc21": ["9xx", "009", "CAT"]}, [])
    lines = ["=009  x", "=899  \\\\$ax", "=900  \\\\$ax", "=99A  \\\\$ax", "=CAT  \\\\$ax"]
    assert shown(privacy, BOOK, *lines) == ["=899  \\\\$ax"]


def test_the_same_field_in_another_script_goes_too():
    assert shown(
        DEFAULTS,
        BOOK,
        "=561  0\\$6880-01$aIvanov",
        "=880  \\\\$6561-01/(N$aИванов",
        "=880  0\\$6583-00$aТайна",
        "=880  1\\$6561-02$aПетров",
        "=880  \\\\$6852-03$bЗал$xСыро",
    ) == ["=880  1\\$6561-02$aПетров", "=880  \\\\$6852-03$bЗал"]


def test_private_fields_embedded_in_a_unimarc_link_go_too():
    link = "=461  \\1$1001X$1830  $aOurs$12001 $aSet$18564 $uhttp://example.org$xSlow"
    assert shown(DEFAULTS, SBN, link) == ["=461  \\1$1001X$12001 $aSet$18564 $uhttp://example.org"]


@pytest.mark.parametrize(
    ("condition", "withheld"),
    [
        ("999$a=staff only", True),
        ("999$a=staff", False),
        ("999$a~STAFF", True),
        ("999$b=staff only", False),
        ("9XX=staff only", True),
        ("999[1*]", True),
        ("998", False),
        ("001=b7", True),
        ("LDR/06-07=am", True),
        ("LDR/17=#", True),
        ("008/2=x", False),
        ("marc21:999$a=staff only", True),
        ("unimarc:999$a=staff only", False),
        ("holdings:999", False),
    ],
)
def test_conditions_see_the_record_before_its_private_fields_go(condition, withheld):
    privacy = Privacy({"marc21": ["999"]}, [condition])
    lines = ["=001  b7", "=999  1\\$aloan$a Staff  only."]
    for head in (BOOK, RISM):
        assert (shown(privacy, head, *lines) is None) is withheld


@pytest.mark.parametrize(
    ("field", "dialect", "hidden"),
    [
        ("852 $x", "marc21", True),
        ("852", "marc21", True),
        ("852 $b", "marc21", False),
        ("583 $a", "marc21", True),
        ("880 $a", "marc21", True),
        ("245 $a", "marc21", False),
        ("", "marc21", False),
        ("461 $a", "unimarc", True),
        ("200 $a", "unimarc", False),
    ],
)
def test_which_notices_may_quote_private_text(field, dialect, hidden):
    assert DEFAULTS.hides(field, Dialect(dialect), Kind.BIBLIOGRAPHIC) is hidden


@pytest.mark.parametrize(
    "selector",
    ["", "58", "5830", "852x", "852$", "LDR", "008/3", "001$a", "book:583", "541[0]", 583],
)
def test_a_bad_selector_says_what_is_allowed(selector):
    with pytest.raises(MarcError, match=re.escape(repr(selector)) + ".*Write a tag"):
        Privacy({"marc21": [selector]}, [])


@pytest.mark.parametrize("condition", ["staff only", "999$a=", "LDR", "245/3=x", "008/9-2=x"])
def test_a_bad_condition_says_what_is_allowed(condition):
    with pytest.raises(MarcError, match="Write a value"):
        Privacy({}, [condition])


@pytest.mark.parametrize("fields", [{"marc": ["583"]}, {"marc21": "583"}])
def test_a_misnamed_or_unbracketed_list_is_refused(fields):
    with pytest.raises(MarcError, match="marc21"):
        Privacy(fields, [])


def test_privacy_passes_between_processes():
    privacy = pickle.loads(pickle.dumps(Privacy({"marc21": ["590"]}, ["999"])))
    assert shown(privacy, BOOK, "=590  \\\\$ax") == []
    assert shown(privacy, BOOK, "=999  \\\\$ax") is None


@pytest.mark.parametrize(
    ("dialect", "removed", "added", "public"),
    [
        ("marc21", [], [], []),
        ("marc21", ["561[0*]", "856$x"], [], ["561[0*]", "856$x"]),
        ("marc21", ["561[0*]", "856$x"], ["56X", "856$z$x"], []),
        ("marc21", ["561[0*]"], ["561$a", "561[0#]", "561[1*]"], ["561[0*]"]),
        ("marc21", ["856$x"], ["856[4*]$x", "holdings:856"], ["856$x"]),
        ("marc21", ["876$c$e"], ["876$c"], ["876$c$e"]),
        ("marc21", ["876$c$e"], ["876$c", "87X$e"], []),
        ("marc21", ["86X$x"], ["863$x"], ["86X$x"]),
        ("marc21", ["authority:667"], ["667"], []),
        ("rism", ["599$a"], [], ["599$a"]),
        ("unimarc", ["830"], ["830$a"], ["830"]),
    ],
)
def test_a_default_is_public_unless_the_list_hides_all_of_it(dialect, removed, added, public):
    kept = [entry for entry in DEFAULT_PRIVATE_FIELDS[dialect] if entry not in removed]
    privacy = Privacy({**DEFAULT_PRIVATE_FIELDS, dialect: kept + added})
    assert privacy.public_defaults() == ({dialect: public} if public else {})


def test_a_rism_default_is_not_public_if_the_marc21_list_hides_it():
    marc21 = [*DEFAULT_PRIVATE_FIELDS["marc21"], "59X"]
    assert Privacy({**DEFAULT_PRIVATE_FIELDS, "marc21": marc21, "rism": []}).public_defaults() == {}
