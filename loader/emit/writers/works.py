"""Writes a work, which is a bf:Hub and an lrmer:E2."""

from collections.abc import Sequence
from zlib import crc32

from msgspec.structs import replace

from operum.headings import filing_key, fold
from operum.loader.describe.description import Work
from operum.loader.describe.values import Classification, Term, Title
from operum.loader.emit.entity_data import Mention
from operum.loader.emit.search_words import work_words
from operum.loader.emit.writers.details import distinct, write_details
from operum.loader.emit.writers.nodes import NodeWriter
from operum.loader.emit.writers.resources import (
    UNTITLED,
    commonest,
    merged_contributions,
    write_contributions,
    write_title,
)
from operum.loader.emit.writers.result import WriterResult
from operum.ontology.terms import BF, BFLC, LRMER, OP, OWL
from operum.store.index.rows import access_point

_CLASSIFICATIONS = {
    "ddc": BF.ClassificationDdc,
    "lcc": BF.ClassificationLcc,
    "nal": BF.ClassificationNal,
    "nlm": BF.ClassificationNlm,
    "udc": BF.ClassificationUdc,
}


def write_work(node: NodeWriter, mentions: Sequence[Mention]) -> WriterResult:
    works = [mention.entity for mention in mentions if isinstance(mention.entity, Work)]
    titles = _titles(mentions, works)
    label = titles[0].label if titles else UNTITLED
    filing = filing_key(label, titles[0].nonfiling if titles else 0)
    contributions = merged_contributions(works)
    author = next(
        (contribution.agent.label for contribution in contributions if contribution.primary), ""
    )
    node.a(BF.Hub, LRMER.E2)
    node.label(label)
    node.text(BFLC.aap, access_point(author, label))
    node.text(OP.filingKey, filing)
    for title in titles:
        write_title(node, title)
    write_contributions(node, contributions)
    write_details(node, works, OWL.sameAs)
    for number in distinct(work.classifications for work in works):
        _write_classification(node, number)
    for scoring in distinct(work.scorings for work in works):
        node.text(OP.scoring, scoring.text)
        node.text(OP.scoringInShort, scoring.summary)
        for performer in scoring.performers:
            node.concept(OP.medium, performer.medium, BF.MediumOfPerformance)
    editions = [mention.edition for mention in mentions if mention.edition]
    return WriterResult(
        BF.Hub,
        label,
        author,
        filing,
        len({edition.path for edition in editions}),
        [f"{title.label} {title.subtitle}" for work in works for title in work.titles]
        + distinct(edition.titles for edition in editions),
        distinct(map(work_words, works)) + distinct(edition.other for edition in editions),
    )


def _titles(mentions: Sequence[Mention], works: Sequence[Work]) -> list[Title]:
    """Returns the preferred title, and then each other form once. The best mentions come first."""
    titled = [(one.rank, work) for one, work in zip(mentions, works, strict=True) if work.titles]
    best = min((rank for rank, _ in titled), default=None)
    preferred = commonest([work.titles[0] for rank, work in titled if rank == best])
    if preferred is None:
        return []
    forms = {fold(preferred.label): replace(preferred, kind="")}
    for title in distinct(work.titles for work in works):
        forms.setdefault(fold(title.label), replace(title, kind=title.kind or "variant"))
    return list(forms.values())


def classification_name(number: Classification) -> str:
    """The name depends only on the number, so an expression can link to its work's node."""
    parts = (number.scheme, number.number, number.item, number.edition, number.caption)
    return f"class-{crc32('|'.join(parts).encode()):08x}"


def _write_classification(node: NodeWriter, number: Classification) -> None:
    rdf_class = _CLASSIFICATIONS.get(number.scheme)
    child = node.fragment(
        BF.classification, classification_name(number), rdf_class or BF.Classification
    )
    child.text(BF.classificationPortion, number.number)
    child.text(BF.itemPortion, number.item)
    child.text(BF.edition, number.edition)
    child.label(number.caption)
    if number.scheme and not rdf_class:
        child.concept(BF.source, Term("source", word=number.scheme), BF.Source)
