"""Reads the entity that a field of an authority record names.

The last two digits of the tag say what kind of entity it is.
"""

from operum.loader.describe.description import Agent, Subject, SubjectKind, Work
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.unimarc.access_points import named_work
from operum.loader.describe.unimarc.agents import agent_of
from operum.loader.describe.unimarc.marks import tidy
from operum.loader.describe.unimarc.origin import Agency, authority_ids
from operum.loader.describe.unimarc.subjects import place_name, subdivided, term_label
from operum.marc import Field

NAMES = ("00", "10", "16", "20")
WORKS = ("30", "31", "32", "35", "40", "41", "42", "45")
TERMS = {
    "15": SubjectKind.PLACE,
    "50": SubjectKind.TOPIC,
    "60": SubjectKind.PLACE,
    "80": SubjectKind.GENRE,
}


def tags(block: str, *endings: str) -> str:
    """Returns the tags of a block, such as 4XX, for these kinds of entity or else for all kinds."""
    return " ".join(block + ending for ending in sorted(endings or (*NAMES, *WORKS, *TERMS)))


def entity_of(
    field: Field, use: HeadingUse, origin: Agency, number: str | None = None, *, music: bool = False
) -> Agent | Subject | Work | None:
    """A subdivided heading is a topic, as it is in a bibliographic record."""
    ending, kind = field.tag[1:], SubjectKind.TOPIC
    entity: Agent | Work | None = None
    if ending in WORKS:
        entity = named_work(field, use, origin, number, music=music)
        if entity is None or not field.all("jx"):
            return entity
        names = [
            contribution.agent.label.removesuffix(".") for contribution in entity.contributions[:1]
        ]
        head = ". ".join((*names, entity.titles[0].label))
    else:
        field = tidy(field, sbn=origin is Agency.SBN, heading=True)
        if ending in TERMS:
            kind = TERMS[ending]
            head = (
                place_name(field, origin) if ending == "60" else term_label(field.get("a"), origin)
            )
        else:
            entity = agent_of(field, origin, number)
            head = entity.label if entity else ""
    whole = subdivided(head, field, origin)
    if not head or (entity and whole == head):
        return entity
    if whole != head and kind is SubjectKind.PLACE:
        kind = SubjectKind.TOPIC
    identifiers = authority_ids(field.get("3") if number is None else number, origin)
    return Subject(kind=kind, label=whole, identifiers=identifiers)


def label_of(entity: Agent | Subject | Work) -> str:
    return entity.titles[0].label if isinstance(entity, Work) else entity.label
