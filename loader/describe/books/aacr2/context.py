"""Reads what a MARC 21 record says outside its headings, once for all of them."""

import re
from functools import cached_property

from operum.headings import fold
from operum.loader.describe.recorded import Heading, HeadingUse
from operum.marc import Field, Record
from operum.ontology.codelists import code_list

_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")
_NO_LANGUAGE = ("mul", "und", "zxx")
_CODE = re.compile("[a-z]{3}")
_REPRODUCED = re.compile(r"facsim|reprint|reprod|originally pub", re.IGNORECASE)


def conventions(record: Record) -> list[str]:
    return [fold(name) for field in record.all("040") for name in field.all("e")]


def folded_name(field: Field) -> str:
    """Returns the name in a field, without any title that follows it."""
    words = []
    for code, text in field.subfields:
        if code == "t":
            break
        if code in "abcdnq":
            words.append(text)
    return fold(" ".join(words))


def years_in(text: str) -> list[str]:
    return _YEAR.findall(text)


class Context:
    """Holds what the facts and corrections of a heading need to know of its record."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.fixed = "" if record.leader[6] == "z" else record.control("008")
        self.follows_rda = any(name.startswith("rda") for name in conventions(record))
        self.cataloguing_language = record.value("040", "b").strip().lower()

    @cached_property
    def languages(self) -> list[str]:
        """Returns the languages of the item's text, speech, libretto and subtitles."""
        # Films once had their subtitles in $b.
        subfields = "abdej" if self.record.leader[6] == "g" else "adej"
        return _known([self.fixed[35:38], *self._coded(subfields)])

    @cached_property
    def original_languages(self) -> list[str]:
        """Returns those of 041 $h, or the item's own if 041 says that it is no translation."""
        if stated := _known(self._coded("h")):
            return stated
        untranslated = any(field.indicators[0] == "0" for field in self.record.all("041"))
        return self.languages if untranslated else []

    def _coded(self, subfields: str) -> list[str]:
        """Old records run their codes together."""
        fields = (field for field in self.record.all("041") if field.indicators[1] != "7")
        return _CODE.findall(" ".join(text for f in fields for text in f.all(subfields)).lower())

    @cached_property
    def publication_years(self) -> list[str]:
        """Returns the first year, as the imprint gives it and as 008 codes it."""
        imprints = (field.get("c") for field in self.record.all("260", "264"))
        firsts = [year for text in (*imprints, self.fixed[7:11]) for year in years_in(text)[:1]]
        return list(dict.fromkeys(firsts))

    @cached_property
    def reproduction_tags(self) -> list[str]:
        """Returns the tags of the fields that call the item a reproduction."""
        tags = ["008"] if self.fixed[6:7] == "r" else []
        for field in self.record.all("245", "250", "500", "533", "534"):
            says_so = any(_REPRODUCED.search(text) for _, text in field.subfields)
            if field.tag in ("533", "534") or says_so:
                tags.append(field.tag)
        return list(dict.fromkeys(tags))

    @cached_property
    def names(self) -> list[tuple[str, str]]:
        """Returns the tag and the folded words of each name that is a subject or an added entry.

        In an authority record, the related names take their place.
        """
        if self.record.leader[6] == "z":
            fields = self.record.all("500", "510", "511")
        else:
            fields = self.record.all("600", "610", "611", "700", "710", "711")
        return [(field.tag, folded_name(field)) for field in fields if not field.get("t")]

    def kind_of_work(self, heading: Heading) -> str:
        parts, kind = heading.parts, self.record.leader[6]
        if parts.medium or parts.key or parts.opus or parts.arranged:
            return "music"
        if heading.use in (HeadingUse.SUBJECT, HeadingUse.SERIES):
            return ""
        if kind in "cdj" or self.record.all("382", "383", "384") or self.musical_form:
            return "music"
        return "film" if kind == "g" else ""

    @cached_property
    def musical_form(self) -> str:
        form = code_list("form").find(self.record.value("380", "a"))
        return form.code if form and form.columns["kind"] == "type" else ""


def _known(codes: list[str]) -> list[str]:
    table = code_list("language")
    found = (table.get(code) or table.by("other", code) for code in codes)
    return list(dict.fromkeys(one.code for one in found if one and one.code not in _NO_LANGUAGE))
