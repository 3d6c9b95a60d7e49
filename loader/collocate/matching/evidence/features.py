"""Defines the features of a record: the parts of its description that decide what goes together.

Texts are folded for comparison. A position is an index into `Evidence.names` or `Evidence.works`.
"""

from enum import IntEnum, StrEnum

from msgspec import Struct
from msgspec.structs import astuple

from operum.store.records.record_store import Origin

Number = tuple[str, str]
"""An identifier: its scope, which names the list that it is unique in, and its value."""

SITE = "site:"
"""Begins the scope of another Operum site's addresses. That site's grouping is final."""


class Features(Struct, frozen=True, array_like=True, gc=False):
    """Gives every class below the same compact encoding."""


class Life(Features, frozen=True, order=True):
    """What a heading adds to a person's name: dates, and the fuller form of the name."""

    birth: str = ""
    day: str = ""
    death: str = ""
    active: str = ""
    fuller: str = ""


class NameFeatures(Features, frozen=True, order=True):
    kind: str
    """`agent`, `subject` or `place`."""
    key: str
    """The type of the name, a tab, and the folded name without its dates."""
    life: Life | None
    numbers: tuple[Number, ...]
    variants: tuple[tuple[str, bool], ...]
    """The keys that an authority record refers from, and whether each was written with dates."""
    established: bool = False
    titles: tuple[int, ...] = ()
    """Hashes of the titles that a person has contributed to."""
    record: str = ""
    """The record's key, if a decision is about this record's mention of the name alone."""

    @property
    def member(self) -> str:
        """The text that the register knows the name by."""
        return " ".join((self.key, *filter(None, astuple(self.life)))) if self.life else self.key

    @property
    def words(self) -> list[str]:
        return self.key.partition("\t")[2].split()


class WorkRole(IntEnum):
    """The part that a work plays in a record."""

    MAIN = 0
    CONTAINED = 1
    ESTABLISHED = 2
    CITED = 3
    SERIES = 4


class Form(StrEnum):
    """Works of one author and title are still two if their forms differ."""

    TEXT = "t"
    MUSIC = "m"
    FILM = "f"
    MAP = "c"
    IMAGE = "i"
    RETELLING = "r"
    GUIDE = "g"
    LIBRETTO = "l"
    SELECTION = "s"


ADAPTATIONS = (Form.RETELLING, Form.GUIDE, Form.LIBRETTO, Form.FILM)


class TitleFeatures(Features, frozen=True):
    main: str
    """The title proper, with the numbers and names of its parts."""
    subtitle: str = ""
    generic: bool = False

    @property
    def full(self) -> str:
        return f"{self.main} {self.subtitle}" if self.subtitle else self.main


class EditionFeatures(Features, frozen=True):
    """What a publication shows of its main work, beside the titles."""

    year: str = ""
    numbers: tuple[str, ...] = ()
    """Standard and report numbers, which its reprints and other formats may have too."""
    series: tuple[tuple[str, str], ...] = ()
    report: bool = False
    """Whether it is a report. Many different reports may have one title."""
    beyond_heading: bool = False
    """Whether its title names a part that its uniform title does not."""
    serial: bool = False
    editor: int | None = None
    """If the work has no author, this is the position of the first other name."""
    adapter: str = ""
    source: int | None = None
    """The position of the work that an adaptation cites under its own title."""
    genre: str = ""
    """`staged` or `narrative`, if its subtitle says so."""
    whole: str = ""
    """The title of the whole work, if the title proper names only a part of it."""


class ExpressionFeatures(Features, frozen=True):
    language: str
    key: str
    realisers: tuple[int, ...]
    """The positions of the names of its translators or performers."""
    credit: str
    """A short form of the name of the translator or performer, if any field gives one."""
    numbers: tuple[Number, ...]
    translated: bool


class WorkFeatures(Features, frozen=True):
    role: WorkRole
    author: int | None
    """The position of its creator's name."""
    personal: bool = False
    form: Form = Form.TEXT
    heading: str = ""
    distinctive: bool = False
    title: TitleFeatures | None = None
    """The title that it is published under."""
    original: TitleFeatures | None = None
    numbers: tuple[Number, ...] = ()
    compositions: tuple[str, ...] = ()
    """Keys made from its thematic and opus numbers. They are the same under every rule book."""
    numbering: tuple[Number, ...] = ()
    """Its serial and thematic numbers. Two mentions of one composition cannot differ in these."""
    variants: tuple[str, ...] = ()
    """Keys of the distinctive titles that an authority record refers from."""
    expression: ExpressionFeatures | None = None
    edition: EditionFeatures | None = None

    @property
    def embodied(self) -> bool:
        return self.role in (WorkRole.MAIN, WorkRole.CONTAINED)

    @property
    def is_described(self) -> bool:
        """Whether the record is about this work, so that the record's key can stand for it."""
        return self.role in (WorkRole.MAIN, WorkRole.ESTABLISHED)

    @property
    def key(self) -> str:
        return self.heading or (self.title.full if self.title else "")


class LinkFeatures(Features, frozen=True):
    numbers: tuple[Number, ...]
    work: int | None
    """The position of the work that the same field names."""
    same_work: str = ""
    """The relationship, if it is one between editions of a work."""


class Evidence(Features, frozen=True):
    """All the features of one record. Each tuple is in the order of `Mentions`."""

    origin: Origin
    names: tuple[NameFeatures, ...]
    works: tuple[WorkFeatures, ...]
    links: tuple[LinkFeatures, ...]
    numbers: tuple[Number, ...]
    """The numbers that other records may cite this one by. Only a publication has any."""
    holdings_of: tuple[tuple[Number, ...], ...]
    """For each publication, the numbers that it may be found under, the likeliest first."""
    items: tuple[str, ...]
    """For each copy, a text that tells it from the record's other copies."""
