"""Reads who made a MARC 21 record, when, and under which rules."""

from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import day, moment
from operum.loader.describe.description import Provenance
from operum.loader.describe.mapping import Draft, Row
from operum.loader.describe.marc21.languages import languages_in
from operum.loader.describe.punctuation import label
from operum.marc import Field, Kind, Record

# The codes are those of leader/18 in a bibliographic record, and of 008/10 in an authority record.
_RULES = {
    Kind.BIBLIOGRAPHIC: {"a": "aacr", "c": "isbd", "i": "isbd"},
    Kind.AUTHORITY: {"c": "aacr", "d": "aacr"},
}
_NO_SOURCE = Field("040")


def provenance_of(record: Record, kind: Kind) -> Provenance:
    source, fixed = record.get("040") or _NO_SOURCE, record.control("008")
    agencies = (source.get("a"), source.get("c"), record.control("003"), source.get("d"))
    coded = fixed[10:11] if kind is Kind.AUTHORITY else record.leader[18]
    rules = [*source.all("e"), _RULES.get(kind, {}).get(coded, "")]
    conventions = (term_for("convention", name) for name in rules)
    codes = [code for field in record.all("042") for code in field.all("a")]
    authentications = (term_for("authentication", code) for code in codes)
    return Provenance(
        agency=next(filter(None, map(label, agencies)), ""),
        modifying_agencies=list(filter(None, map(label, dict.fromkeys(source.all("d"))))),
        conventions=list(dict.fromkeys(filter(None, conventions))),
        language=next(iter(languages_in(source.get("b"), "language")), None),
        authentications=list(dict.fromkeys(filter(None, authentications))),
        created=day(fixed[:6]),
        changed=moment(record.control("005")),
    )


_ADMIN = "`bf:adminMetadata`"

ROWS: list[Row[Draft]] = [
    Row("005", "", "Date changed", _ADMIN, None),
    Row("008", "00-05", "Date created", _ADMIN, None),
    Row("040", "abcde", "Cataloguing agencies, language and rules", _ADMIN, None),
    Row("042", "a", "Authentication", f"{_ADMIN}: `bf:descriptionAuthentication`", None),
]
RULES_IN_LEADER: Row[Draft] = Row("LDR", "18", "Cataloguing rules: AACR2 or ISBD", _ADMIN, None)
RULES_IN_008: Row[Draft] = Row("008", "10", "Cataloguing rules: AACR2", _ADMIN, None)
