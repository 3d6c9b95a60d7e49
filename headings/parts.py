"""Defines the parts of a work title, which are the same under every rule book."""

from collections.abc import Iterator, Mapping
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import force_setattr


class Style(StrEnum):
    """A style is a way of writing the parts as one heading."""

    AACR2 = "aacr2"
    RISM = "rism"
    SBN_WORKS = "sbn-works"
    SBN_MUSIC = "sbn-music"
    SBN_MARC = "sbn-marc"


class Usage(StrEnum):
    """A usage is a way of writing that catalogues use, although their rule book does not."""

    COLON = "colon"
    """A colon stands between the qualifiers."""
    ARRANGED_IN_FULL = "arranged-in-full"
    ARRANGED_IN_K = "arranged-in-k"
    """The mark of an arrangement stands in $k, as in RISM's older exports."""
    CAPITAL_OPUS = "capital-opus"


class PartsError(ValueError):
    """This error is raised for a part that makes no sense. `part` is the key of that part."""

    def __init__(self, part: str, problem: str) -> None:
        super().__init__(f"{part}: {problem}")
        self.part = part
        self.problem = problem


class Parts(Struct, frozen=True, omit_defaults=True, gc=False):
    """Each part is in the heading's own words, without the punctuation that joins them."""

    title: str
    """The title is given without its initial article."""
    article: str = ""
    subtitle: str = ""
    qualifiers: tuple[str, ...] = ()
    part: tuple[str, ...] = ()
    """The broadest part comes first."""

    medium: tuple[str, ...] = ()
    number: str = ""
    """The serial number is given without `no.`"""
    opus: str = ""
    """The opus number is given without `op.`"""
    catalogue: str = ""
    """This is a thematic number with its siglum, such as `K. 387`."""
    key: str = ""
    nickname: str = ""
    selections: bool = False
    """The heading names selections, excerpts, fragments or an anthology, not the whole work."""

    # The rest tell expressions of one work apart.
    form: str = ""
    """This is a form of edition, such as `Vocal score`."""
    language: tuple[str, ...] = ()
    version: str = ""
    year: str = ""
    carrier: str = ""
    """This is a qualifier such as `Online`, which tells only manifestations apart."""
    arranged: bool = False

    # The rest matter only to how the heading is written.
    subtitle_filing: int | None = None
    """SBN's second asterisk stands at this place in the subtitle, if there is one."""
    generic: bool | None = None
    """The title is the bare name of a form. If this is None, the list of forms decides."""
    soloists: tuple[str, ...] = ()
    """These terms of `medium` play solo against the ensemble."""
    alternatives: tuple[str, ...] = ()
    """These are RISM's further scorings. Each one is complete."""
    subheading: str = ""
    """This names the `selections` where the book's usual word does not fit, as `Sketches` does."""
    other: str = ""
    """This date or form closes an SBN music title."""
    addition: str = ""
    """An SBN title ends with this text in round brackets."""
    after_part: tuple[tuple[str, int], ...] = ()
    """These elements describe a part, not the whole.

    Each is given by its field and the number of parts before it.
    """
    usage: tuple[str, ...] = ()
    """Each of these is a value of `Usage`."""
    layout: tuple[str, ...] = ()
    """An AACR2 heading with its own order or marks lists each field after its mark, as `,key`."""
    verbatim: str = ""
    """Under this style the words stay as they are, although its rules would change them."""

    def __post_init__(self) -> None:
        """When a part is removed, its own medium or key is removed with it."""
        if self.after_part:
            kept = tuple(one for one in self.after_part if one[1] <= len(self.part))
            for name, _ in set(self.after_part) - set(kept):
                force_setattr(self, name, () if name == "medium" else "")
            force_setattr(self, "after_part", kept)

    @property
    def is_libretto(self) -> bool:
        """The words without the music are a work of their own, whatever the heading implies."""
        return self.form.lower().startswith(("libret", "text", "scenario"))

    def in_order(self, elements: Mapping[str, str]) -> Iterator[tuple[str, str]]:
        """Yields the elements and the parts in the order of the heading, each with its field."""
        places = dict(self.after_part)
        for place in range(len(self.part) + 1):
            if place:
                yield "part", self.part[place - 1]
            for name, text in elements.items():
                if text and places.get(name, 0) == place:
                    yield name, text
