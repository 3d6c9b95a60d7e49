"""Reads SBN's authority records that no UNIMARC heading fits.

These are the records of references, classes, printers' devices and sources.
"""

from operum.loader.describe.description import Subject, SubjectKind
from operum.loader.describe.punctuation import label
from operum.marc import Field, Record, SbnFacts

# For each heading's tag, this gives the kind of subject, the subfields of its label, and its
# scheme.
_FILES = {
    "676": (SubjectKind.CLASS, "ac", "ddc"),
    "686": (SubjectKind.CLASS, "ac", ""),
    "921": (SubjectKind.DEVICE, "b", ""),
    "930": (SubjectKind.SOURCE, "a", ""),
}
TAGS = tuple(_FILES)


def entry_in(field: Field) -> Subject | None:
    kind, codes, scheme = _FILES[field.tag]
    text = " ".join(filter(None, map(label, field.all(codes))))
    if kind is SubjectKind.CLASS:
        scheme = scheme or label(field.get("2")).lower()
    return Subject(kind=kind, label=text, thesaurus=scheme) if text else None


def is_variant_title(facts: SbnFacts) -> bool:
    """A variant title names no work of its own. The record that links to it has its words too."""
    return facts.entry.nature in ("V", "D", "P")


def under_accepted_name(record: Record, facts: SbnFacts) -> Record:
    """Rewrites a variant name's record as a record of the accepted name that it refers to."""
    accepted = next((one for one in facts.links if one.target.name_form == "A"), None)
    if facts.entry.name_form != "R" or not accepted or accepted.tag not in ("400", "410"):
        return record
    fields = [Field("001", data=accepted.target.number)]
    for field in record.fields:
        if field.tag in ("200", "210"):
            fields.append(Field(f"4{field.tag[1:]}", field.indicators, field.subfields))
        elif field.tag == accepted.tag and field.get("3") == accepted.target.number:
            fields.append(Field(f"2{field.tag[1:]}", field.indicators, field.subfields))
        elif field.tag != "001":
            fields.append(field)
    return Record(record.leader, tuple(fields))
