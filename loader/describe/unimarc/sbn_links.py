"""Reads what SBN says of a link itself: its code, its note, and a name's responsibility."""

from collections import defaultdict

from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Contribution, Relation
from operum.loader.describe.punctuation import sentence
from operum.marc import Field, Record, SbnLink, normal_number, sbn_facts
from operum.ontology.codelists import code_list

_UNSTATED = SbnLink()
# An export puts degrees 0, 3 and 4 in one field, and in an authority record 2 and 3.
_RESPONSIBILITY = {"700": "1", "710": "1", "701": "2", "711": "2", "500": "1", "510": "1"}


def nature_of(letter: str) -> str:
    term = term_for("nature", letter, "sbn")
    return term.code if term else ""


def code_of(column: str, value: str) -> str:
    concept = code_list("link-code").by(column, value)
    return concept.code if concept else ""


class SbnLinks:
    """Finds a link by the number that it leads to, in SBNMARC or in an export."""

    def __init__(self, record: Record) -> None:
        self.facts = sbn_facts(record)
        self._stated: dict[str, list[SbnLink]] = defaultdict(list)
        for link in self.facts.links if self.facts else ():
            self._stated[normal_number(link.target.number)].append(link)
        notes = record.all("311", "312", "314")
        self._notes = {normal_number(field.get("9")): field.get("a") for field in notes}

    def stated(self, number: str, field: Field) -> SbnLink:
        """Compares the tag and the relator too, because one name may be linked in two roles."""
        links = self._stated.get(normal_number(number), []) if number else []
        fitting = (one for one in links if (one.tag, one.relator) == (field.tag, field.get("4")))
        return next(fitting, _UNSTATED)

    def note(self, number: str, field: Field) -> str:
        if self.facts:
            return sentence(self.stated(number, field).note)
        return sentence(self._notes.get(normal_number(number), "")) if number else ""

    def qualify_relation(self, relation: Relation, number: str, field: Field, code: str) -> None:
        relation.link_code = self.stated(number, field).code or code
        relation.note = self.note(number, field)

    def qualify_contribution(self, contribution: Contribution, field: Field) -> None:
        link = self.stated(field.get("3"), field)
        degree = link.responsibility or _RESPONSIBILITY.get(field.tag, "")
        if code_list("responsibility").get(degree) and degree not in contribution.responsibilities:
            contribution.responsibilities.append(degree)
        contribution.uncertain |= link.uncertain == "S"
        if (note := self.note(field.get("3"), field)) and note not in contribution.notes:
            contribution.notes.append(note)
