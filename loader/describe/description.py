"""Defines the description, which holds what one record says in the terms of IFLA LRM.

Every dialect is mapped to a description. Its text is clean: it is never empty, and has no non-sort
marks and no ISBD punctuation at its end. A mapping fills the description in, but `id` and `target`
stay empty until the records have been collocated.
"""

from enum import StrEnum

from msgspec import Struct

from operum.loader.describe.recorded import Heading, RecordFacts
from operum.loader.describe.values import (
    Classification,
    Dates,
    Identifier,
    Incipit,
    Locator,
    Note,
    Provision,
    Scoring,
    Term,
    Text,
    Title,
)


class AgentKind(StrEnum):
    PERSON = "Person"
    FAMILY = "Family"
    ORGANIZATION = "Organization"
    JURISDICTION = "Jurisdiction"
    MEETING = "Meeting"


class SubjectKind(StrEnum):
    TOPIC = "topic"
    GENRE = "genre"
    PERIOD = "period"
    PLACE = "place"
    CLASS = "class"
    DEVICE = "device"
    """This is a printer's device."""
    SOURCE = "source"
    """This is a reference work that cataloguers cite."""


class Entity(Struct, kw_only=True, omit_defaults=True, tag=True):
    id: str = ""
    identifiers: list[Identifier] = []
    """Each of these identifies this very entity, so two mentions that share one are joined."""
    texts: list[Text] = []
    terms: list[Term] = []
    notes: list[Note] = []
    locators: list[Locator] = []
    places: list["Subject"] = []
    """The entity is associated with these places. It is not about them."""
    relations: list["Relation"] = []


class Agent(Entity):
    kind: AgentKind
    label: str
    """This is the access point with its dates, such as `Austen, Jane, 1775-1817`."""
    name: str
    """This is the access point without a person's dates."""
    dates: Dates | None = None
    lifespan: Dates | None = None
    """These come from an authority record's coded dates. They are shown, but not compared."""
    variants: list[str] = []
    """These are other forms of the name, including any in the original script."""


class Subject(Entity):
    kind: SubjectKind
    label: str
    """Subdivisions are joined by `--`."""
    thesaurus: str = ""
    """This is the source code in lower case, such as `lcsh` or `rameau`."""
    variants: list[str] = []


class Contribution(Struct, omit_defaults=True):
    agent: Agent
    roles: list[Term] = []
    primary: bool = False
    responsibilities: list[str] = []
    """These are codes of the list `responsibility`."""
    uncertain: bool = False
    notes: list[str] = []


class Resource(Entity, kw_only=True):
    """Describes a work, an expression, a manifestation or an item."""

    titles: list[Title] = []
    """The first is the preferred title or title proper."""
    contributions: list[Contribution] = []


class Expression(Resource, kw_only=True):
    version: str = ""
    """A heading adds this to tell versions apart, as with `Authorized` or `Vocal score`."""
    arranged: bool = False
    scorings: list[Scoring] = []
    incipits: list[Incipit] = []


class Work(Resource, kw_only=True):
    heading: Heading | None = None
    """This is None if the title proper takes the place of a uniform title."""
    variant_headings: list[Heading] = []
    expression: Expression | None = None
    """This is set if the manifestation embodies the work, or an authority record names one."""
    subjects: list["Agent | Subject | Work"] = []
    classifications: list[Classification] = []
    scorings: list[Scoring] = []


class Manifestation(Resource, kw_only=True):
    manuscript: bool = False
    provisions: list[Provision] = []
    work_notes: dict[str, str] = {}
    """These notes say more of a link to a work, such as which parts. The key is the link's $3."""


class Item(Resource, kw_only=True):
    holder: Agent | None = None


class Citation(Struct, omit_defaults=True):
    """Describes another publication, as a linking field gives it."""

    label: str = ""
    numbers: list[str] = []
    """The cited record may have one of these control numbers in the same source."""
    identifiers: list[Identifier] = []
    nature: str = ""
    """This is a code of the list `nature`."""


class Relation(Struct, omit_defaults=True):
    """Relates one entity to another.

    The relation leads to the cited record if the catalogue has it. Otherwise it leads to `entity`,
    and if there is no entity it has only the words of the citation.
    """

    relationship: str
    """This is a code of the list `relationship`."""
    entity: Agent | Subject | Work | None = None
    citation: Citation | None = None
    numbering: str = ""
    """This is the volume of a series or set, or the pages in a host."""
    wording: str = ""
    """These are the record's own words for the relationship."""
    target: str = ""
    link_code: str = ""
    """This is a code of the list `link-code`."""
    note: str = ""

    @property
    def destination(self) -> str:
        """Returns the path that the relation leads to. It is empty if there are only words."""
        return self.target or (self.entity.id if self.entity else "")


class Provenance(Struct, omit_defaults=True):
    agency: str = ""
    modifying_agencies: list[str] = []
    conventions: list[Term] = []
    language: Term | None = None
    created: str = ""
    """This is a valid xsd:date."""
    changed: str = ""
    """This is a valid xsd:dateTime, in whole seconds."""
    authority_level: Term | None = None
    authentications: list[Term] = []
    material_type: Term | None = None
    special_level: Term | None = None
    """This is the authority level of the data that only this type of material has."""
    local_only: bool = False


class Description(Struct, omit_defaults=True):
    provenance: Provenance

    manifestation: Manifestation | None = None
    works: list[Work] = []
    """The manifestation embodies these works. The main work comes first."""

    items: list[Item] = []
    holdings_of: list[str] = []
    """A holdings record lists here the control numbers of the publications that it is for."""

    established: Agent | Subject | Work | None = None
    """An authority record is about this entity."""

    facts: RecordFacts | None = None
    unmapped: list[str] = []
    """This has the tag of each field that gave nothing to the description."""

    def embodies(self, work: Work) -> bool:
        """Compares by identity, because a cited work may be equal to an embodied one."""
        return any(work is embodied for embodied in self.works)
