"""Writes a manifestation (bf:Instance and lrmer:E4) and an item (bf:Item and lrmer:E5)."""

import re
from collections.abc import Sequence

from operum.loader.describe.description import Contribution, Item, Manifestation, Relation
from operum.loader.describe.values import Provision
from operum.loader.emit.entity_data import Mention, RecordMetadata
from operum.loader.emit.writers.details import write_details, write_relation
from operum.loader.emit.writers.nodes import NodeWriter
from operum.loader.emit.writers.resources import (
    UNTITLED,
    merged_contributions,
    write_contributions,
    write_title,
)
from operum.loader.emit.writers.result import WriterResult
from operum.ontology.terms import BF, BFLC, LRMER, OP, RDFS, term

_MEDIA_CLASSES = {"c": BF.Electronic, "h": BF.Microform}
_PRINTED_CARRIERS = ("nc", "nb", "no", "na", "nn")
_PROVIDERS = {"Publication": {"pbl"}, "Manufacture": {"prt", "mfr"}, "Distribution": {"dst"}}
_YEAR = re.compile(r"[0-9][0-9X]{3}")


def write_manifestation(node: NodeWriter, mentions: Sequence[Mention]) -> WriterResult:
    manifestation = mentions[0].entity
    assert isinstance(manifestation, Manifestation)
    titles, provisions = manifestation.titles, manifestation.provisions
    label = titles[0].label if titles else UNTITLED
    contributions = merged_contributions([manifestation])
    node.a(BF.Instance, LRMER.E4, *_classes(manifestation))
    node.label(label)
    for title in dict.fromkeys(titles):
        write_title(node, title)
    write_contributions(node, contributions)
    write_details(node, [manifestation], RDFS.seeAlso)
    if metadata := mentions[0].metadata:
        _write_work_notes(node, manifestation, metadata)
    for provision in dict.fromkeys(provisions):
        _write_provision(node, provision, contributions)
    earliest, latest = _years(next((one.edtf for one in provisions if one.edtf), ""))
    if earliest is not None:
        node.integer(OP.earliestYear, earliest)
    if latest is not None:
        node.integer(OP.latestYear, latest)
    imprint = next((words for one in provisions if (words := one.statement or one.date)), "")
    year = earliest or latest
    return WriterResult(BF.Instance, label, imprint, f"{year:04}" if year else "undated")


def _write_work_notes(
    node: NodeWriter, manifestation: Manifestation, metadata: RecordMetadata
) -> None:
    """The link to a work needs a node of its own only where it has a note."""
    for given in metadata.headings if manifestation.work_notes else ():
        numbers = (value for code, value in given.heading.subfields if code == "3")
        if note := manifestation.work_notes.get(next(numbers, "")):
            write_relation(node, Relation("embodies", target=given.work, link_code="9", note=note))


def _classes(manifestation: Manifestation) -> list[str]:
    codes = {(one.aspect, one.code) for one in manifestation.terms}
    classes = [name for media, name in _MEDIA_CLASSES.items() if ("media", media) in codes]
    if manifestation.manuscript:
        # bf:Manuscript is a kind of bf:Work, and one expression can be both written and printed.
        classes.append(OP.Manuscript)
    elif any(("carrier", carrier) in codes for carrier in _PRINTED_CARRIERS):
        classes.append(BF.Print)
    return classes


def _years(edtf: str) -> tuple[int | None, int | None]:
    """Returns the first and last year of a date: `19XX` is 1900 to 1999. An open end gives None."""
    start, slash, end = edtf.partition("/")
    first, last = _YEAR.match(start), _YEAR.match(end if slash else start)
    return (
        int(first[0].replace("X", "0")) if first else None,
        int(last[0].replace("X", "9")) if last else None,
    )


def _write_provision(
    node: NodeWriter, provision: Provision, contributions: Sequence[Contribution]
) -> None:
    kind = provision.kind
    node.text(term(f"bf:{kind.lower()}Statement"), provision.statement)
    node.text(LRMER.E4A4, provision.statement)
    activity = node.fragment(
        BF.provisionActivity, kind.lower(), BF.ProvisionActivity, term(f"bf:{kind}")
    )
    for place in provision.places:
        activity.text(BFLC.simplePlace, place)
    for agent in provision.agents:
        activity.text(BFLC.simpleAgent, agent)
    activity.text(BFLC.simpleDate, provision.date)
    activity.edtf(BF.date, provision.edtf)
    for country in filter(None, (provision.country, *provision.other_countries)):
        activity.concept(BF.place, country, BF.Place)
    for contribution in contributions:
        if any(role.code in _PROVIDERS.get(kind, ()) for role in contribution.roles):
            activity.link(BF.agent, node.buffer.reference(contribution.agent.id))


def write_item(node: NodeWriter, mentions: Sequence[Mention]) -> WriterResult:
    item = mentions[0].entity
    assert isinstance(item, Item)
    marks = [text.value for text in item.texts if text.aspect == "shelfmark"]
    location = ", ".join([item.holder.label, *marks[:1]] if item.holder else marks[:1])
    label = location or "Copy"
    node.a(BF.Item, LRMER.E5)
    node.label(label)
    node.text(LRMER.E5A1, location)
    for title in dict.fromkeys(item.titles):
        write_title(node, title)
    write_contributions(node, merged_contributions([item]))
    write_details(node, [item], RDFS.seeAlso)
    return WriterResult(BF.Item, label)
