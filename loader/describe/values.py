"""Defines the small values that a description is made of."""

from msgspec import Struct


class Value(Struct, frozen=True, omit_defaults=True, gc=False):
    pass


class Text(Value, frozen=True, array_like=True):
    aspect: str
    """This is a key of `ontology.aspects.TEXTS`."""
    value: str


class Term(Value, frozen=True, array_like=True):
    """Holds a code of one of our lists, or the record's own word for something that no list has."""

    aspect: str
    """This is a key of `ontology.aspects.TERMS`, or the name of a code list such as `relator`."""
    code: str = ""
    word: str = ""


class Note(Value, frozen=True, array_like=True):
    text: str
    kind: str = ""
    """This is a few words in lower case, such as `bibliography`."""


class Title(Value, frozen=True):
    label: str
    """This is the whole title with its parts, but without other title information."""
    main: str
    subtitle: str = ""
    part_numbers: tuple[str, ...] = ()
    part_names: tuple[str, ...] = ()
    nonfiling: int = 0
    """This many characters of `label` and of `main` come before the filing word."""
    kind: str = ""
    """This is empty for a title proper or a preferred title.

    Otherwise it is `parallel`, `key`, `abbreviated`, `collective`, `variant`, or a narrower word
    such as `cover`, `spine` or `former`.
    """
    original_script: bool = False
    language: str = ""
    """This is a BCP 47 tag. It is set only if the record states the language of this very title."""
    dates: str = ""
    """This says when the resource had this title, or on which issues."""
    note: str = ""
    """These are the record's own words for where the title is found."""
    nature: str = ""
    """This is a code of the list `nature`, if SBN keeps the title as a record of its own."""


class Identifier(Value, frozen=True, array_like=True):
    scheme: str
    """This is a code of the list `identifier`."""
    value: str
    qualifier: str = ""
    source: str = ""
    """This says who gave the number, if the scheme does not show that."""
    invalid: bool = False
    """A number that is cancelled or has a wrong check digit is shown, but identifies nothing."""
    iri: str = ""
    """This is a valid address of the same thing elsewhere."""


class Classification(Value, frozen=True, array_like=True):
    scheme: str
    """This is the source code in lower case, such as `ddc`, `lcc`, `udc` or `sudocs`."""
    number: str
    item: str = ""
    edition: str = ""
    caption: str = ""


class Dates(Value, frozen=True, array_like=True):
    """Holds a date or a span of dates. Each end is valid EDTF, or is empty."""

    text: str = ""
    start: str = ""
    end: str = ""


class Provision(Value, frozen=True):
    kind: str = "Publication"
    """This is `Publication`, `Production`, `Distribution` or `Manufacture`."""
    statement: str = ""
    """This is the whole imprint as it was transcribed."""
    places: tuple[str, ...] = ()
    agents: tuple[str, ...] = ()
    date: str = ""
    edtf: str = ""
    """This is the coded date, or an interval, as valid EDTF."""
    country: Term | None = None
    other_countries: tuple[Term, ...] = ()


class Locator(Value, frozen=True, array_like=True):
    address: str
    """This is the address as it was recorded, even if it is not a valid IRI."""
    label: str = ""
    related: bool = False
    """This is true if the link leads to something about the resource, and not to a copy of it."""


class Performer(Value, frozen=True, array_like=True):
    medium: Term
    count: int = 0
    solo: bool = False


class Scoring(Value, frozen=True):
    text: str
    performers: tuple[Performer, ...] = ()
    summary: str = ""
    """This is the scoring in short, if the record gives both a full and a short one."""


class Incipit(Value, frozen=True):
    number: str = ""
    """This numbers the work, the movement and the excerpt, as in `1.2.1`."""
    caption: str = ""
    voice: str = ""
    words: str = ""
    clef: str = ""
    key_signature: str = ""
    time_signature: str = ""
    notes: str = ""
    """The notes are written in Plaine & Easie Code."""
    key: Term | None = None
