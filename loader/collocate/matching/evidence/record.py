"""Reads the evidence from one record's description. It looks at no other record."""

import re
from collections import Counter, defaultdict
from zlib import crc32

from msgspec.structs import replace

from operum.headings import is_distinctive
from operum.loader.collocate.matching.evidence.expression_features import expression_features
from operum.loader.collocate.matching.evidence.features import (
    ADAPTATIONS,
    SITE,
    EditionFeatures,
    Evidence,
    LinkFeatures,
    NameFeatures,
    Number,
    WorkFeatures,
    WorkRole,
)
from operum.loader.collocate.matching.evidence.name_features import name_features
from operum.loader.collocate.matching.evidence.work_features import heading_key, work_features
from operum.loader.collocate.matching.words import says
from operum.loader.describe.description import Citation, Description, Item, Relation, Work
from operum.loader.describe.identifiers import site_of
from operum.loader.describe.mentions import Mentions, creator
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.values import Identifier
from operum.marc import Kind
from operum.store.records.record_store import Origin

# These number a work among its composer's works, and identify nothing on their own.
_MUSIC_NUMBERS = frozenset(["serial-number", "opus", "thematic"])
# Exports have link subfields that hold only an agency's code, or a zero.
_FIGURE = re.compile("[1-9]")
_SAME_WORK = frozenset(
    [
        *("other-format", "other-edition", "reproduction-of", "reproduced-as"),
        *("translation-of", "translated-as"),
    ]
)
_OTHER_WORK = re.compile(r"adapt|based on|summar|abstract|digest|supplement|contain", re.IGNORECASE)


def _control_number(source: str, number: str) -> Number:
    return f"control:{source}", number


def evidence_of(origin: Origin, description: Description, base_url: str) -> Evidence:
    return _EvidenceReader(origin, description, base_url).evidence()


class _EvidenceReader:
    def __init__(self, origin: Origin, description: Description, base_url: str) -> None:
        self._origin = origin
        self._description = description
        self._base_url = base_url
        self._mentions = mentions = Mentions(description)
        self._position = {id(named): at for at, named in enumerate(mentions.named)}
        self._position |= {id(work): at for at, work in enumerate(mentions.works)}
        manifestation = description.manifestation
        self._series = {
            id(relation.entity)
            for relation in (manifestation.relations if manifestation else ())
            if relation.relationship == "series"
        }

    def evidence(self) -> Evidence:
        origin, mentions = self._origin, self._mentions
        manifestation = self._description.manifestation
        own = _control_number(origin.source, origin.number)
        works = list(map(self._work, mentions.works))
        if manifestation and works[0].edition:
            works[0] = replace(works[0], edition=self._edition(works, works[0].edition))
        return Evidence(
            origin,
            self._names(works),
            tuple(works),
            tuple(map(self._link, mentions.citing)),
            (own, *self._numbers(manifestation.identifiers)) if manifestation else (),
            self._holdings_of(),
            _marks(self._description.items),
        )

    def _holdings_of(self) -> tuple[tuple[Number, ...], ...]:
        """Holdings that cite no publication belong to the record that has their own number."""
        origin, numbers = self._origin, self._description.holdings_of
        if origin.kind is Kind.HOLDINGS and not numbers:
            return ((_control_number(origin.source, origin.number.partition("~")[0]),),)
        # After a change of system, holdings may still cite the number that went into 035.
        return tuple(
            (_control_number(origin.source, number), (f"local:{origin.source}", number))
            for number in numbers
        )

    def _numbers(self, identifiers: list[Identifier]) -> tuple[Number, ...]:
        """Leaves out an address of this site that has come back in a record. It is no evidence."""
        return tuple(
            {
                (self._scope(one), one.value): None
                for one in identifiers
                if not one.invalid
                and (one.iri or _FIGURE.search(one.value))
                and one.scheme not in _MUSIC_NUMBERS
                and not one.iri.startswith(self._base_url)
            }
        )

    def _scope(self, identifier: Identifier) -> str:
        if identifier.scheme == "local":
            return f"local:{self._origin.source}"
        if site := site_of(identifier):
            return SITE + site
        return f"other:{identifier.source}" if identifier.scheme == "other" else identifier.scheme

    def _names(self, works: list[WorkFeatures]) -> tuple[NameFeatures, ...]:
        titles: dict[int | None, set[int]] = defaultdict(set)
        for work in works:
            titles[work.author] |= _title_hashes(work)
        main = _title_hashes(works[0]) if works else set()
        return tuple(
            name_features(
                named,
                self._numbers(named.identifiers),
                named is self._description.established,
                tuple(sorted(titles.get(at, main))),
            )
            for at, named in enumerate(self._mentions.named)
        )

    def _work(self, work: Work) -> WorkFeatures:
        description, author, role = self._description, creator(work), self._role(work)
        manifestation = description.manifestation if role is WorkRole.MAIN else None
        features = work_features(work, role, manifestation)
        # A second 240 in a bibliographic record is a slip, and may name quite another work.
        variants = work.variant_headings if work is description.established else []
        expression = None
        if work.expression:
            numbers = self._numbers(work.expression.identifiers)
            expression = expression_features(work, manifestation, self._position, numbers)
        return replace(
            features,
            author=self._position[id(author)] if author else None,
            numbers=self._numbers(work.identifiers),
            variants=tuple(
                heading_key(variant.parts, author.name if author and features.personal else "")
                for variant in variants
                if is_distinctive(variant.parts, variant.style)
            ),
            expression=expression,
        )

    def _edition(self, works: list[WorkFeatures], edition: EditionFeatures) -> EditionFeatures:
        work, features = self._description.works[0], works[0]
        contributions = [
            *work.contributions,
            *(work.expression.contributions if work.expression else ()),
        ]
        if contributions and features.author is None:
            edition = replace(edition, editor=self._position[id(contributions[0].agent)])
        if features.title and features.form in ADAPTATIONS:
            related = (
                self._position[id(relation.entity)]
                for relation in work.relations
                if isinstance(relation.entity, Work) and relation.relationship == "related"
            )
            same_title = (at for at in related if works[at].heading == features.title.main)
            edition = replace(edition, source=next(same_title, None))
        return edition

    def _role(self, work: Work) -> WorkRole:
        description = self._description
        if work is description.established:
            return WorkRole.ESTABLISHED
        if description.embodies(work):
            return WorkRole.MAIN if work is description.works[0] else WorkRole.CONTAINED
        series = id(work) in self._series or (
            work.heading and work.heading.use is HeadingUse.SERIES
        )
        return WorkRole.SERIES if series else WorkRole.CITED

    def _link(self, relation: Relation) -> LinkFeatures:
        citation = relation.citation or Citation()
        numbers = (_control_number(self._origin.source, number) for number in citation.numbers)
        same = relation.relationship in _SAME_WORK and not (
            _OTHER_WORK.search(relation.wording) or says(relation.wording.lower(), "excerpt")
        )
        return LinkFeatures(
            (*numbers, *self._numbers(citation.identifiers)),
            self._position[id(relation.entity)] if isinstance(relation.entity, Work) else None,
            relation.relationship if same else "",
        )


def _title_hashes(features: WorkFeatures) -> set[int]:
    titles = [one.main for one in (features.title, features.original) if one and not one.generic]
    titles += [*features.compositions, *features.variants]
    if features.distinctive:
        titles.append(features.heading)
    return {crc32(title.encode()) for title in titles}


def _marks(items: list[Item]) -> tuple[str, ...]:
    """A copy is known by its holder and its barcode or shelfmark, not by its position."""
    seen, marked = Counter[str](), []
    for item in items:
        marks = [one.value for one in item.identifiers if one.scheme in ("barcode", "inventory")]
        marks = marks or [text.value for text in item.texts if text.aspect == "shelfmark"]
        key = " ".join((item.holder.label if item.holder else "", *marks[:1]))
        seen[key] += 1
        marked.append(f"{key} {seen[key]}")
    return tuple(marked)
