"""What works, expressions, manifestations and items have in common: titles and contributions."""

from collections import Counter
from collections.abc import Iterable, Sequence

from operum.loader.describe.description import Contribution, Resource
from operum.loader.describe.values import Term, Title
from operum.loader.emit.joins import contribution_name
from operum.loader.emit.nodes import NodeWriter
from operum.loader.emit.particulars import distinct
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
    """The title that most records give; of equals, the first."""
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
    """One for each agent, with every role that any record gives."""
    merged: dict[str, Contribution] = {}
    for resource in resources:
        for share in resource.contributions:
            known = merged.setdefault(share.agent.id, Contribution(share.agent))
            known.roles += [role for role in share.roles if role not in known.roles]
            known.primary |= share.primary
            known.uncertain |= share.uncertain
            known.responsibilities = distinct([known.responsibilities, share.responsibilities])
            known.notes = distinct([known.notes, share.notes])
    return list(merged.values())


def write_contributions(node: NodeWriter, contributions: Iterable[Contribution]) -> None:
    for share in contributions:
        link = node.fragment(BF.contribution, contribution_name(share.agent), BF.Contribution)
        if share.primary:
            link.a(BF.PrimaryContribution)
        link.link(BF.contributionOf, node.term)
        link.link(BF.agent, node.sheet.reference(share.agent.id))
        for role in share.roles or [Term("relator", "cre" if share.primary else "ctb")]:
            link.concept(BF.role, role, BF.Role)
        for degree in share.responsibilities:
            link.concept(OP.responsibility, Term("responsibility", degree), SKOS.Concept)
        if share.uncertain:
            link.boolean(OP.uncertain, True)
        for note in share.notes:
            link.fragment(BF.note, "note", BF.Note).label(note)
