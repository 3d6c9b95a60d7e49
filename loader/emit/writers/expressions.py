"""Writes an expression, which is a bf:Work and an lrmer:E3."""

from collections.abc import Sequence

from operum.loader.describe.description import Contribution, Expression, Work
from operum.loader.describe.values import Incipit, Scoring, Term
from operum.loader.emit.entity_data import Mention
from operum.loader.emit.joins import contribution_of
from operum.loader.emit.writers.details import distinct, write_details, write_term
from operum.loader.emit.writers.nodes import NodeWriter
from operum.loader.emit.writers.resources import (
    UNTITLED,
    commonest,
    merged_contributions,
    write_contributions,
    write_title,
)
from operum.loader.emit.writers.result import WriterResult
from operum.loader.emit.writers.works import classification_name
from operum.ontology.aspects import TERMS
from operum.ontology.codelists import code_list
from operum.ontology.terms import BF, LRMER, OP, OWL, term

_ISSUANCE_CLASSES = {
    "mono": BF.Monograph,
    "mulm": BF.Monograph,
    "serl": BF.Serial,
    "intg": BF.Integrating,
}
_REDUCTIONS = {
    "vocal-score": "vocal score",
    "small-vocal-score": "vocal score",
    "vocal-score-and-parts": "vocal score",
    "chorus-score": "chorus score",
}


def write_expression(node: NodeWriter, mentions: Sequence[Mention]) -> WriterResult:
    works = [mention.entity for mention in mentions if isinstance(mention.entity, Work)]
    expressions = [work.expression for work in works if work.expression]
    editions = [mention.edition for mention in mentions if mention.edition]
    terms = distinct(expression.terms for expression in expressions)
    contributions = merged_contributions(expressions)
    title = commonest([edition.title for edition in editions if edition.title]) or commonest(
        [work.titles[0] for work in works if work.titles]
    )
    version = _version(expressions[0], terms, contributions)
    label = (title.label if title else UNTITLED) + (f" ({version})" if version else "")

    node.a(BF.Work, LRMER.E3, *_content_classes(terms))
    node.label(label)
    for form in distinct([[title] if title else [], *(one.titles for one in expressions)]):
        write_title(node, form)
    for edition in editions:
        node.link(BF.adminMetadata, node.buffer.reference(f"{edition.path}#record"))
        if edition.issuance in _ISSUANCE_CLASSES:
            node.a(_ISSUANCE_CLASSES[edition.issuance])
    node.text(BF.version, expressions[0].version)
    if expressions[0].arranged:
        node.a(BF.Arrangement)
    write_contributions(node, contributions)
    write_details(node, expressions, OWL.sameAs)
    _write_music(node, works, expressions, terms)
    for work in works:
        _repeat_work(node, work)
    return WriterResult(BF.Work, label, version, size=len({edition.path for edition in editions}))


def _words(terms: Sequence[Term], aspect: str) -> list[str]:
    concepts = code_list(TERMS[aspect].scheme)
    return [
        concept.label if (concept := concepts.get(one.code)) else one.word
        for one in terms
        if one.aspect == aspect and one.code not in ("txt", "zxx", "und")
    ]


def _version(
    expression: Expression, terms: Sequence[Term], contributions: Sequence[Contribution]
) -> str:
    """Returns the words in its label that tell it from the work's other expressions."""
    translators = [
        contribution.agent.name
        for contribution in contributions
        if any(role.code == "trl" for role in contribution.roles)
    ]
    parts = (
        ", ".join(_words(terms, "language")),
        ", ".join(_words(terms, "content")),
        *_form(expression, terms),
        f"translated by {' and '.join(translators)}" if translators else "",
    )
    return "; ".join(filter(None, parts))


def _form(expression: Expression, terms: Sequence[Term]) -> tuple[str, str]:
    """Returns the version, and "arranged" if that applies. A vocal score does not need the word."""
    version = expression.version
    # A heading capitalises these as it would a name, such as that of a version of the Bible.
    first = version.partition(". ")[0]
    named = code_list("notation-format").find(first) or code_list("genre").find(first)
    words = [named.label, *named.values("terms")] if named else []
    # German keeps the capital of `Klavierauszug`.
    if first.lower() in words or (named and first == named.label):
        version = version[0].lower() + version[1:]
    formats = {one.code for one in terms if one.aspect == "music format"}
    if expression.arranged and not version:
        version = next((words for code, words in _REDUCTIONS.items() if code in formats), "")
    reduced = bool(version) and version.startswith(tuple(_REDUCTIONS.values()))
    return version, "arranged" if expression.arranged and not reduced else ""


def _content_classes(terms: Sequence[Term]) -> list[str]:
    concepts = (code_list("content").get(one.code) for one in terms if one.aspect == "content")
    return [term(f"bf:{name}") for one in concepts if one for name in one.values("class")]


def _repeat_work(node: NodeWriter, work: Work) -> None:
    """BIBFRAME's profiles, and queries written for LC's data, look for these on bf:Work."""
    reference = node.buffer.reference
    for contribution in work.contributions:
        node.link(BF.contribution, reference(contribution_of(work.id, contribution.agent)))
    for number in work.classifications:
        node.link(BF.classification, reference(f"{work.id}#{classification_name(number)}"))
    for place in work.places:
        node.link(BF.originPlace, reference(place.id))
    for coded in work.terms:
        aspect = TERMS[coded.aspect]
        if aspect.predicate.startswith("bf:"):
            node.concept(term(aspect.predicate), coded, term(aspect.node))
    for text in work.texts:
        if text.aspect == "date of work":
            node.text(BF.originDate, text.value)


def _write_music(
    node: NodeWriter,
    works: Sequence[Work],
    expressions: Sequence[Expression],
    terms: Sequence[Term],
) -> None:
    """Unless it is arranged, an expression has its work's key and scoring."""
    originals = [] if expressions[0].arranged else works
    if not any(one.aspect == "key" for one in terms):
        for key in distinct(work.terms for work in originals):
            if key.aspect == "key of work":
                write_term(node, Term("key", key.code, key.word))
    scorings = distinct(expression.scorings for expression in expressions)
    for scoring in scorings or distinct(work.scorings for work in originals):
        _write_scoring(node, scoring)
    for incipit in distinct(expression.incipits for expression in expressions):
        _write_incipit(node, incipit)


def _write_scoring(node: NodeWriter, scoring: Scoring) -> None:
    ensemble = node.fragment(BF.ensemble, "ensemble", BF.Ensemble)
    ensemble.label(scoring.text)
    ensemble.text(OP.scoringInShort, scoring.summary)
    for performer in scoring.performers:
        node.concept(LRMER.E3A8, performer.medium, BF.MediumOfPerformance)
        component = ensemble.fragment(BF.mediumComponent, "medium", BF.MediumComponent)
        component.concept(BF.mediumOfPerformance, performer.medium, BF.MediumOfPerformance)
        if performer.count:
            component.integer(BF.count, performer.count)
        if performer.solo:
            component.boolean(OP.solo, True)


def _write_incipit(node: NodeWriter, incipit: Incipit) -> None:
    opening = node.fragment(OP.incipit, "incipit", OP.Incipit)
    opening.label(incipit.caption)
    opening.text(OP.incipitNumber, incipit.number)
    opening.text(OP.voice, incipit.voice)
    opening.text(OP.words, incipit.words)
    opening.text(OP.clef, incipit.clef)
    opening.text(OP.keySignature, incipit.key_signature)
    opening.text(OP.timeSignature, incipit.time_signature)
    opening.text(OP.plaineAndEasie, incipit.notes)
    if incipit.key:
        opening.concept(OP.incipitKey, incipit.key, BF.KeyMode)
