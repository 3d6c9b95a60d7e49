"""Writes an agent, a subject or a place."""

from collections import Counter
from collections.abc import Sequence

from operum.headings import filing_key
from operum.loader.describe.dates import lifespan
from operum.loader.describe.description import Agent, AgentKind, Subject, SubjectKind
from operum.loader.describe.values import Dates, Term
from operum.loader.emit.entity_data import Mention
from operum.loader.emit.search_words import numbered
from operum.loader.emit.writers.details import distinct, write_details
from operum.loader.emit.writers.nodes import NodeWriter
from operum.loader.emit.writers.result import WriterResult
from operum.ontology.terms import BF, LRMER, OP, OWL, SKOS, term
from operum.store.search.search_table import coded_term
from operum.store.search.words import name_forms

_SUBJECT_CLASSES = {
    SubjectKind.TOPIC: (BF.Topic, SKOS.Concept),
    SubjectKind.GENRE: (BF.GenreForm, SKOS.Concept),
    SubjectKind.PERIOD: (BF.Temporal, SKOS.Concept),
    SubjectKind.PLACE: (BF.Place, LRMER.E10),
    SubjectKind.CLASS: (BF.Classification, SKOS.Concept),
    SubjectKind.DEVICE: (OP.PrintersDevice, SKOS.Concept),
    SubjectKind.SOURCE: (BF.Source, SKOS.Concept),
}


def write_agent_or_subject(node: NodeWriter, mentions: Sequence[Mention]) -> WriterResult:
    forms = [one.entity for one in mentions if isinstance(one.entity, Agent | Subject)]
    # The mentions are sorted by rank, so those of the best rank come first.
    best_ranked = sum(one.rank == mentions[0].rank for one in mentions)
    preferred = _preferred(forms[:best_ranked])
    label, filing = preferred.label, filing_key(preferred.label)
    _, *variants = distinct([[label], *([form.label, *form.variants] for form in forms)])
    node.label(label)
    node.text(OP.filingKey, filing)
    for variant in variants:
        node.text(SKOS.altLabel, variant)
    names = [label, *variants]
    other = [coded_term("form", name) for name in names]
    if isinstance(preferred, Agent):
        dates = _dates(preferred, forms)
        rdf_class = _write_agent(node, preferred, variants, dates)
        other += _agent_marks(preferred, names, dates)
    else:
        rdf_class = _write_subject(node, preferred)
    is_concept = isinstance(preferred, Subject) and preferred.kind is not SubjectKind.PLACE
    write_details(node, forms, SKOS.exactMatch if is_concept else OWL.sameAs)
    other += distinct(map(numbered, distinct(form.identifiers for form in forms)))
    return WriterResult(rdf_class, label, "", filing, len(mentions), names, other)


def _agent_marks(agent: Agent, names: Sequence[str], dates: Dates | None) -> list[str]:
    if agent.kind is not AgentKind.PERSON:
        return [coded_term("type", "body")]
    years = (dates.start[:4], dates.end[:4]) if dates else ()
    return [
        coded_term("type", "person"),
        *(coded_term("form", form) for form in distinct(map(name_forms, names))),
        *(coded_term("year", year) for year in years if year.isdigit()),
    ]


def _preferred(forms: Sequence[Agent | Subject]) -> Agent | Subject:
    """Chooses the form that most records give, preferring one that has a date of death."""
    counts = Counter(form.label for form in forms)
    return max(
        forms,
        key=lambda form: (
            bool(isinstance(form, Agent) and form.dates and form.dates.end),
            counts[form.label],
        ),
    )


def _dates(agent: Agent, forms: Sequence[Agent | Subject]) -> Dates | None:
    """Prefers an authority record's coded dates, which are more exact than a heading's."""
    coded = next((one.lifespan for one in forms if isinstance(one, Agent) and one.lifespan), None)
    given = agent.dates
    if not coded:
        return given
    span = lifespan(coded.start, coded.end, given)
    if span and given and (span.start[:4], span.end[:4]) == (given.start[:4], given.end[:4]):
        return Dates(given.text, span.start, span.end)
    return span


def _write_agent(
    node: NodeWriter, agent: Agent, variants: Sequence[str], dates: Dates | None
) -> str:
    kind = term(f"bf:{agent.kind}")
    node.a(BF.Agent, kind, LRMER.E7 if agent.kind is AgentKind.PERSON else LRMER.E8)
    for form in (agent.label, *variants):
        node.fragment(LRMER.R13, "name", LRMER.E9).text(LRMER.E9A2, form)
    if dates:
        span = node.fragment(LRMER.R35, "dates", LRMER.E11)
        span.label(dates.text)
        span.edtf(LRMER.E11A1, dates.start)
        span.edtf(LRMER.E11A2, dates.end)
    return BF.Agent


def _write_subject(node: NodeWriter, subject: Subject) -> str:
    classes = _SUBJECT_CLASSES[subject.kind]
    node.a(*classes)
    if SKOS.Concept in classes:
        node.text(SKOS.prefLabel, subject.label)
        if subject.thesaurus:
            node.concept(BF.source, Term("source", word=subject.thesaurus), BF.Source)
    return classes[0]
