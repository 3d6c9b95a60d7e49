"""Writes the titles and contributions of a work, expression, manifestation or item."""

from collections import Counter
from collections.abc import Iterable, Sequence

from operum.loader.describe.description import Contribution, Resource
from operum.loader.describe.values import Term, Title
from operum.loader.emit.joins import contribution_name
from operum.loader.emit.writers.details import distinct
from operum.loader.emit.writers.nodes import NodeWriter
from operum.ontology.terms import BF, BFLC, LRMER, OP, SKOS

UNTITLED = "[No title]"

_TITLE_CLASSES = {
    "": BF.Title,
    "variant": BF.VariantTitle,
    "parallel": BF.ParallelTitle,
    "key": BF.KeyTitle,
    "abbreviated": BF.AbbreviatedTitle,
    "collective": BF.CollectiveTitle,
}


def commonest(titles: Sequence[Title]) -> Title | None:
    """Returns the title that most records give. In a tie, the first wins."""
    counts = Counter(title.label for title in titles)
    return max(titles, key=lambda title: counts[title.label], default=None)


def write_title(node: NodeWriter, title: Title) -> None:
    rdf_class = _TITLE_CLASSES.get(title.kind)
    nomen = node.fragment(BF.title, "title", rdf_class or BF.VariantTitle, LRMER.E9)
    node.link(LRMER.R13, nomen.term)
    if rdf_class is None:
        nomen.text(BF.variantType, title.kind)
    nomen.text(LRMER.E9A2, title.label, title.language)
    nomen.text(BF.mainTitle, title.main, title.language)
    nomen.text(BF.subtitle, title.subtitle)
    for number in title.part_numbers:
        nomen.text(BF.partNumber, number)
    for name in title.part_names:
        nomen.text(BF.partName, name)
    nomen.text(BF.date, title.dates)
    if title.note:
        nomen.fragment(BF.note, "note", BF.Note).label(title.note)
    if title.nature:
        nomen.concept(OP.nature, Term("nature", title.nature), SKOS.Concept)
    if title.nonfiling:
        nomen.text(BFLC.nonSortNum, str(title.nonfiling))
    if title.original_script:
        nomen.boolean(OP.originalScript, True)


def merged_contributions(resources: Iterable[Resource]) -> list[Contribution]:
    """Returns one contribution for each agent, with every role that any record gives."""
    merged: dict[str, Contribution] = {}
    for resource in resources:
        for contribution in resource.contributions:
            known = merged.setdefault(contribution.agent.id, Contribution(contribution.agent))
            known.roles += [role for role in contribution.roles if role not in known.roles]
            known.primary |= contribution.primary
            known.uncertain |= contribution.uncertain
            known.responsibilities = distinct(
                [known.responsibilities, contribution.responsibilities]
            )
            known.notes = distinct([known.notes, contribution.notes])
    return list(merged.values())


def write_contributions(node: NodeWriter, contributions: Iterable[Contribution]) -> None:
    for contribution in contributions:
        name = contribution_name(contribution.agent)
        link = node.fragment(BF.contribution, name, BF.Contribution)
        if contribution.primary:
            link.a(BF.PrimaryContribution)
        link.link(BF.contributionOf, node.term)
        link.link(BF.agent, node.buffer.reference(contribution.agent.id))
        default_role = Term("relator", "cre" if contribution.primary else "ctb")
        for role in contribution.roles or [default_role]:
            link.concept(BF.role, role, BF.Role)
        for degree in contribution.responsibilities:
            link.concept(OP.responsibility, Term("responsibility", degree), SKOS.Concept)
        if contribution.uncertain:
            link.boolean(OP.uncertain, True)
        for note in contribution.notes:
            link.fragment(BF.note, "note", BF.Note).label(note)
