"""Finds the relationship that a designator in $i or $4 names."""

import re
from functools import lru_cache

from operum.headings import fold
from operum.loader.describe.punctuation import label
from operum.marc import Field
from operum.ontology.codelists import code_list

_DERIVED = (
    "adaptation|dramati[sz]ation|noveli[sz]ation|parody|imitation|paraphrase|remake|abridge?ment"
    "|summary|digest|abstract|expanded version|musical setting|variations|free translation"
)
# The first pattern that fits decides. The designators are those of RDA, and some of the GND's.
_DESIGNATORS = [
    (re.compile(words), code)
    for words, code in (
        (rf"based on|base sur|vorlage|(?:{_DERIVED}) of", "based-on"),
        (
            r"basis for|(?:adapted|dramati[sz]ed|noveli[sz]ed|parodied|imitated|paraphrased|remade"
            r"|abridged|summari[sz]ed|abstracted|expanded|modified|set to music|freely translated)"
            r" (?:as|in|by)|derivative|bearbeitet als",
            "source-of",
        ),
        (r"container of|contains|contient|enthalt\b", "has-part"),
        (r"contained in|part of|enthalten in|hierarchical superior", "part-of"),
        (r"hierarchical subordinate", "has-part"),
        (r"translation of|traduction de|ubersetzung von", "translation-of"),
        (r"translated as|traduit comme|ubersetzt als", "translated-as"),
        (r"(?:reproduction|facsimile|reprint) of", "reproduction-of"),
        (r"reproduced as|reprinted as", "reproduced-as"),
        (r"(?:supplement|addenda|appendix|errata) to", "supplement-to"),
        (r"^supplement\b", "supplement"),
        (
            r"(?:libretto|screenplay|script|music|choreography) for|augmentation of"
            r"|(?:guide|index|concordance|companion) to|cadenza composed for|accompanies",
            "accompanies",
        ),
        (
            r"complemented by|augmented by|accompanied by"
            r"|^(?:libretto|screenplay|guide|index|(?:incidental|motion picture) music)\b",
            "accompanied-by",
        ),
        (r"continuation of|^continues\b", "continues"),
        (r"continued by", "continued-by"),
        (r"sequel to|preceded by|predecessor|vorganger|replacement of", "preceded-by"),
        (r"^sequel\b|succeeded by|successor|nachfolger|replaced by", "succeeded-by"),
        (r"component of merger", "merger-of"),
        (r"product of merger", "merged-into"),
        (r"product of split", "split-into"),
        (r"issued with", "issued-with"),
        (r"in series", "series"),
        (r"oberbegriff|broader", "broader"),
    )
]
_LEVEL = re.compile(r" ?\((?:work|expression|manifestation|item)\)", re.IGNORECASE)


def relationship_in(field: Field) -> tuple[str, str]:
    """Returns the code of the relationship, if the field tells it, and the field's words for it."""
    return _relationship(" ".join(field.all("i")), tuple(field.all("4")))


@lru_cache(maxsize=2_000)
def _relationship(designator: str, codes: tuple[str, ...]) -> tuple[str, str]:
    wording = label(_LEVEL.sub("", designator))
    for code in codes:
        if concept := code_list("relationship").by("iri", code.strip().replace("https:", "http:")):
            return concept.code, wording
    folded = fold(wording)
    return next((code for words, code in _DESIGNATORS if words.search(folded)), ""), wording
