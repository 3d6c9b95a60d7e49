"""Removes a library's private fields, and withholds whole records, before anything is served."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from operum.marc.errors import MarcError
from operum.marc.field_selectors import Selector, parse_condition, parse_selector
from operum.marc.record import Dialect, Field, Kind, Record

DEFAULT_PRIVATE_FIELDS: Mapping[str, tuple[str, ...]] = {
    "marc21": (
        # The first indicator marks these notes as private.
        *("361[0*]", "541[0*]", "542[0*]", "561[0*]", "583[0*]"),
        # These are non-public notes.
        *("361$x", "526$x", "583$x", "852$x", "853$x", "854$x", "855$x", "856$x", "857$x"),
        *("86X$x", "876$x", "877$x", "878$x", "authority:667"),
        # These give the price and the supplier.
        *("541$h", "876$c$e", "877$c$e", "878$c$e"),
    ),
    "rism": ("599$a",),
    "unimarc": (
        # These are the cataloguer's own note and non-public notes.
        *("830", "852$x", "856$x", "holdings:25X$x", "holdings:5XX$x"),
        # These give the price and the supplier.
        "holdings:53X$c$e",
    ),
}

# RISM uses these tags for source type and scoring, so a range such as 59X does not hide them.
_PUBLIC_IN_RISM = frozenset(["593", "594"])
# In RISM, 852 $x is the library's number and not a note. The selectors for such a field are kept
# under this key in place of its tag.
_RISM_HOLDING = "852 of RISM"
# $6 and $8 only link fields together. A field that has nothing else left is dropped.
_LINKING_CODES = frozenset("68")

_SelectorsByTag = dict[str, list[Selector]]


class Privacy:
    """Decides which parts of a record are public.

    `fields` lists the private fields of each dialect, and `withhold` lists the conditions that
    hide a whole record. A wrong entry raises MarcError. The `marc21` list applies to RISM records
    too, because a record that was copied from RISM may carry the library's own notes.
    """

    def __init__(self, fields: Mapping[str, Sequence[str]], withhold: Sequence[str] = ()) -> None:
        for name, listed in [*fields.items(), ("withhold", withhold)]:
            if isinstance(listed, str) or not isinstance(listed, Sequence):
                raise MarcError(f'Private fields: {name} must be a list, such as ["583"].')
        if unknown := [name for name in fields if name not in list(Dialect)]:
            raise MarcError(f"Private fields: {unknown[0]!r} is none of {', '.join(Dialect)}.")
        self.fields = {str(name): tuple(listed) for name, listed in fields.items()}
        self.withhold = tuple(withhold)
        selectors = {d: [parse_selector(text) for text in fields.get(d, ())] for d in Dialect}
        own = selectors[Dialect.RISM]
        selectors[Dialect.RISM] = [
            *own,
            *map(_for_rism, selectors[Dialect.MARC21]),
            *_for_rism_holdings(own, selectors[Dialect.MARC21]),
        ]
        conditions = [parse_condition(text) for text in withhold]
        self._tables = {(d, k): _table(selectors[d], d, k) for d in Dialect for k in Kind}
        self._conditions = {
            key: [each for each in conditions if each.selector.holds_for(*key)]
            for key in self._tables
        }

    def __reduce__(self) -> tuple[type["Privacy"], tuple[object, ...]]:
        return Privacy, (self.fields, self.withhold)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Privacy) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((frozenset(self.fields.items()), self.withhold))

    def public(self, record: Record, dialect: Dialect, kind: Kind) -> Record | None:
        """Returns the record without its private fields, or None if it is withheld."""
        if any(condition.met_by(record) for condition in self._conditions[dialect, kind]):
            return None
        table = self._tables[dialect, kind]
        if not table:
            return record
        if dialect == Dialect.UNIMARC:
            shown = [_public_unimarc(field, table) for field in record.fields]
        else:
            shown = [
                _public_marc21(field, record, dialect, table)
                if field.tag in table or field.tag == "880"
                else field
                for field in record.fields
            ]
        fields = tuple(filter(None, shown))
        return record if fields == record.fields else Record(record.leader, fields)

    def hides(self, field: str, dialect: Dialect, kind: Kind) -> bool:
        """Tells whether a notice about this field (`852` or `852 $x`) may quote private text."""
        table = self._tables[dialect, kind]
        tag, _, code = (part.strip() for part in field.partition("$"))
        if table and (_may_embed(tag) if dialect == Dialect.UNIMARC else tag == "880"):
            return True
        return any(
            not code or not selector.codes or code in selector.codes + selector.codes.upper()
            for selector in table.get(tag, ())
        )

    def public_defaults(self) -> dict[str, list[str]]:
        """Returns the default entries that are not fully hidden, for each dialect that has any.

        An entry need not be listed word for word: `561` and `56X` both hide `561[0*]`.
        """
        public = {
            dialect: [
                entry
                for entry in entries
                if not self._hides_all_of(parse_selector(entry), Dialect(dialect))
            ]
            for dialect, entries in DEFAULT_PRIVATE_FIELDS.items()
        }
        return {dialect: entries for dialect, entries in public.items() if entries}

    def _hides_all_of(self, selector: Selector, dialect: Dialect) -> bool:
        # An indicator of `*` is matched only by selectors that also accept any value there.
        indicators = selector.indicators or "**"
        hidden = (
            _private_codes(self._tables[dialect, kind], tag, indicators)
            for kind in Kind
            if selector.holds_for(dialect, kind)
            for tag in selector.tags
        )
        return all(
            codes is None or (selector.codes != "" and set(selector.codes) <= set(codes))
            for codes in hidden
        )


def _for_rism(selector: Selector) -> Selector:
    ranged = len(selector.tags) > 1
    return replace(selector, tags=selector.tags - _PUBLIC_IN_RISM) if ranged else selector


def _for_rism_holdings(own: list[Selector], inherited: list[Selector]) -> list[Selector]:
    """Returns the selectors for RISM's 852, in which only the `rism` list can hide $x alone."""
    spared = [
        replace(each, codes=each.codes.replace("x", "")) for each in inherited if each.codes != "x"
    ]
    tags = frozenset([_RISM_HOLDING])
    return [replace(each, tags=tags) for each in own + spared if "852" in each.tags]


def _table(selectors: list[Selector], dialect: Dialect, kind: Kind) -> _SelectorsByTag:
    table: _SelectorsByTag = {}
    for selector in selectors:
        if selector.holds_for(dialect, kind):
            for tag in selector.tags:
                table.setdefault(tag, []).append(selector)
    return table


def _private_codes(table: _SelectorsByTag, tag: str, *indicators: str) -> str | None:
    """Returns the codes of the private subfields, or None if the whole field is private."""
    fitting = [each for each in table.get(tag, ()) if any(map(each.fits, indicators))]
    if all(selector.codes for selector in fitting):
        # A cataloguer may type $X for $x, so the capital is hidden too.
        codes = "".join(selector.codes for selector in fitting)
        return codes + codes.upper()
    return None


def _without(field: Field, codes: str | None) -> Field | None:
    if codes is None:
        return None
    kept = tuple(subfield for subfield in field.subfields if subfield[0] not in codes)
    if len(kept) == len(field.subfields):
        return field
    return replace(field, subfields=kept) if any(c not in _LINKING_CODES for c, _ in kept) else None


def _public_marc21(
    field: Field, record: Record, dialect: Dialect, table: _SelectorsByTag
) -> Field | None:
    key = field.tag
    if key == "852" and dialect == Dialect.RISM and all(map(str.isdigit, field.all("x"))):
        key = _RISM_HOLDING
    shown = _without(field, _private_codes(table, key, field.indicators))
    if shown is None or field.tag != "880":
        return shown
    # An 880 repeats another field in another script. The indicators of either can make it private.
    link = field.get("6").strip()
    tag, occurrence = link[:3], _occurrence(link)
    partners = [each for each in record.all(tag) if _occurrence(each.get("6")) == occurrence]
    indicators = [each.indicators for each in (field, *partners)]
    return _without(shown, _private_codes(table, tag, *indicators))


def _occurrence(link: str) -> str:
    return link.strip()[4:].partition("/")[0].lstrip("0") or link


def _may_embed(tag: str) -> bool:
    """Tells whether $1 embeds a field here, as it does in links and name/title headings.

    Elsewhere $1 has other meanings: in SBN's 899 it is a library's code.
    """
    return tag.startswith(("4", "24", "54", "57", "74")) or tag == "604"


def _public_unimarc(field: Field, table: _SelectorsByTag) -> Field | None:
    shown: Field | None = field
    if field.tag in table:
        shown = _without(field, _private_codes(table, field.tag, field.indicators))
    if shown is None or not _may_embed(field.tag):
        return shown
    kept = []
    codes: str | None = ""
    own = _private_codes(table, field.tag, field.indicators) or ""
    for code, value in field.subfields:
        if code == "1":
            codes = _private_codes(table, value[:3], value[3:5])
        if codes is not None and code not in own and (code == "1" or code not in codes):
            kept.append((code, value))
    return replace(field, subfields=tuple(kept)) if kept else None
