"""Gives the candidate keys that put a name in its block, and the order within the block."""

from collections.abc import Iterator

from operum.loader.collocate.matching.evidence.features import Life, NameFeatures


def name_keys(name: NameFeatures) -> Iterator[str]:
    """Yields the name's candidate keys. Only names that keys connect are ever compared."""
    variants = (key for key, _ in name.variants)
    numbers = map(" ".join, name.numbers)
    # The member is a key too, because dates that were typed into a name give it the same member as
    # the name that has its dates in a subfield.
    for key in (name.key, *variants, *numbers, *life_keys(name), name.member):
        yield f"{name.kind} {key}"


def life_keys(name: NameFeatures) -> list[str]:
    """Returns keys that two people share if both years and one word of the name are equal."""
    life = name.life
    if not (life and life.birth.isdecimal() and life.death.isdecimal()):
        return []
    return [
        f"{life.birth}-{life.death} {word}" for word in sorted(set(name.words)) if len(word) > 2
    ]


def name_order(name: NameFeatures) -> tuple[object, ...]:
    """Returns the sort key for the order in which `group_names` takes a block."""
    return (
        name.member,
        name.numbers,
        name.variants,
        name.established,
        name.titles,
        name.record,
        name.key,
        name.life or Life(),
    )
