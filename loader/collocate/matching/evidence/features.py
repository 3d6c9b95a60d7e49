"""The little of a description that decides what goes together."""

from enum import IntEnum, StrEnum

from msgspec import Struct

from operum.store.records.record_store import Origin

Number = tuple[str, str]
"""An identifier: the list that it is unique in, and its value."""

SITE = "site:"
"""Opens the name of the list for another Operum site's addresses, whose grouping is final."""


class Features(Struct, frozen=True, array_like=True, gc=False):
    pass


class Life(Features, frozen=True, order=True):
    """What a heading adds to a person's name."""

    birth: str = ""
    day: str = ""
    death: str = ""
    active: str = ""
    fuller: str = ""


class NameFeatures(Features, frozen=True, order=True):
    kind: str
    """`agent`, `subject` or `place`."""
    key: str
    life: Life | None
    numbers: tuple[Number, ...]
    variants: tuple[tuple[str, bool], ...]
    """The keys that an authority record refers from, and whether each was written with dates."""
    established: bool = False
    titles: tuple[int, ...] = ()
    """Hashes of the titles that a person has a hand in."""
    record: str = ""
    """Set where a decision is about this record's mention alone."""


class WorkRole(IntEnum):
    """How a record speaks of a work."""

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
    """With its parts."""
    subtitle: str = ""
    generic: bool = False

    @property
    def full(self) -> str:
        return f"{self.main} {self.subtitle}" if self.subtitle else self.main


class EditionFeatures(Features, frozen=True):
    """What a publication shows of its main work, beside the titles."""

    year: str = ""
    numbers: tuple[str, ...] = ()
    """Standard and report numbers, which its reprints and other formats may bear too."""
    series: tuple[tuple[str, str], ...] = ()
    report: bool = False
    """A monograph with a report number, where one title may serve many works."""
    beyond_heading: bool = False
    """Its title names a part that its uniform title does not."""
    serial: bool = False
    editor: int | None = None
    """With no author: the position of the first other name."""
    adapter: str = ""
    source: int | None = None
    """For an adaptation: the position of the work that the record cites under the same title."""
    genre: str = ""
    """`staged` or `narrative`, if its subtitle says so."""
    whole: str = ""
    """The title of the writer's work that its own title names a part of."""


class ExpressionFeatures(Features, frozen=True):
    language: str
    key: str
    realisers: tuple[int, ...]
    """Positions among the record's names."""
    credit: str
    """The translator or performer in a few letters, as far as any field names one."""
    numbers: tuple[Number, ...]
    translated: bool


class WorkFeatures(Features, frozen=True):
    role: WorkRole
    author: int | None
    """A position among the record's names."""
    personal: bool = False
    form: Form = Form.TEXT
    heading: str = ""
    distinctive: bool = False
    title: TitleFeatures | None = None
    """The title that it is published under."""
    original: TitleFeatures | None = None
    numbers: tuple[Number, ...] = ()
    compositions: tuple[str, ...] = ()
    """What its thematic and opus numbers come to, whatever the rule book."""
    numbering: tuple[Number, ...] = ()
    """Musical numbers, in which two mentions of one composition cannot differ."""
    variants: tuple[str, ...] = ()
    """Keys of the distinctive titles that an authority record refers from."""
    expression: ExpressionFeatures | None = None
    edition: EditionFeatures | None = None

    @property
    def embodied(self) -> bool:
        return self.role <= WorkRole.CONTAINED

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
    origin: Origin
    names: tuple[NameFeatures, ...]
    works: tuple[WorkFeatures, ...]
    links: tuple[LinkFeatures, ...]
    numbers: tuple[Number, ...]
    """What other records may cite this one by."""
    holdings_of: tuple[tuple[Number, ...], ...]
    """For each publication, the numbers that it may be found under, the likeliest first."""
    items: tuple[str, ...]
    """What marks each copy."""
