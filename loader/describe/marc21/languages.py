"""Maps language codes, which may be run together, obsolete, or only fill characters."""

from functools import lru_cache

from operum.loader.describe.codes import term_for
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import Marc21Draft
from operum.loader.describe.punctuation import label
from operum.loader.describe.rows import goes_to
from operum.loader.describe.values import Term
from operum.marc import Field
from operum.ontology.aspects import TERMS


@lru_cache(maxsize=5_000)
def languages_in(text: str, aspect: str) -> tuple[Term, ...]:
    text = label(text)
    if known := _language(text, aspect):
        return (known,)
    letters = "".join(filter(str.isalpha, text))
    codes = [_language(letters[at : at + 3], aspect) for at in range(0, len(letters), 3)]
    if codes and all(codes) and len(letters) % 3 == 0:
        return tuple(filter(None, codes))
    return (Term(aspect, word=text),) if len(letters) >= 3 else ()


def _language(text: str, aspect: str) -> Term | None:
    term = term_for(aspect, text)
    return term if term and term.code else term_for(aspect, text.lower(), "other")


def Languages(tags: str, subfields: str, aspect: str) -> Row[Marc21Draft]:
    found = TERMS[aspect]

    def apply(field: Field, draft: Marc21Draft) -> None:
        for value in field.all(subfields):
            draft.at(found.level).terms += languages_in(value, aspect)

    return Row(tags, subfields, found.caption, goes_to(found), apply)


ROWS = [
    Languages("041", "ad", "language"),
    Languages("041", "h", "original language"),
    Languages("041", "befgijpqrt", "other language"),
]
