"""Makes the kinds of row that the tables of every dialect use."""

from operum.loader.describe import values
from operum.loader.describe.codes import term_for
from operum.loader.describe.mapping import Draft, Row
from operum.loader.describe.punctuation import label, sentence
from operum.marc import Field
from operum.ontology.aspects import TERMS, TEXTS, Aspect
from operum.ontology.codelists import Concept, code_list
from operum.ontology.terms import Level


def text_aspect(name: str) -> Aspect:
    return _aspect(name, TEXTS, "TEXTS")


def coded_aspect(name: str) -> Aspect:
    return _aspect(name, TERMS, "TERMS")


def _aspect(name: str, table: dict[str, Aspect], table_name: str) -> Aspect:
    if name not in table:
        raise LookupError(
            f"A row of a mapping names “{name}”. Add it to {table_name} in ontology/aspects.py."
        )
    return table[name]


def identifier_kind(scheme: str) -> Concept:
    concept = code_list("identifier").get(scheme)
    if concept is None:
        raise LookupError(
            f"A row of a mapping names “{scheme}”. Add it to ontology/codes/identifier.tsv."
        )
    return concept


def goes_to(aspect: Aspect) -> str:
    """Returns the aspect's level and RDF terms, as the mapping page shows them."""
    terms = ", ".join(f"`{name}`" for name in (aspect.predicate, aspect.lrm) if name)
    return f"{aspect.level}: {terms}" if aspect.level else terms


def Text(
    tags: str, subfields: str, aspect: str, *, each: bool = False, prose: bool = False
) -> Row[Draft]:
    """Makes a row that joins the subfields into one text.

    With `each`, every subfield is a text of its own. With `prose`, the closing full stop stays.
    """
    found = text_aspect(aspect)
    clean = sentence if prose else label

    def apply(field: Field, draft: Draft) -> None:
        parts = field.all(subfields)
        for part in parts if each else [" ".join(parts)]:
            if text := clean(part):
                draft.at(found.level).texts.append(values.Text(aspect, text))

    return Row(tags, subfields, found.caption, goes_to(found), apply)


def Coded(tags: str, subfields: str, aspect: str, *, column: str = "") -> Row[Draft]:
    """Makes a row that looks up each subfield in the aspect's code list, or in one column of it."""
    found = coded_aspect(aspect)

    def apply(field: Field, draft: Draft) -> None:
        for value in field.all(subfields):
            if term := term_for(aspect, value, column):
                draft.at(found.level).terms.append(term)

    return Row(tags, subfields, found.caption, goes_to(found), apply)


def Note(
    tags: str, subfields: str, kind: str = "", level: Level | None = Level.MANIFESTATION
) -> Row[Draft]:
    """Makes a row that joins the subfields into one note."""

    def apply(field: Field, draft: Draft) -> None:
        if text := sentence(" ".join(field.all(subfields))):
            draft.at(level).notes.append(values.Note(text, kind))

    where = f"{level}: `bf:note`" if level else "`bf:note`"
    return Row(tags, subfields, f"Note: {kind}" if kind else "Note", where, apply)
