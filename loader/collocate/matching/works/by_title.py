"""Joins by title the mentions that have no uniform title, or one that says too little."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from operum.loader.collocate.matching.evidence.features import Form, TitleFeatures, WorkRole
from operum.loader.collocate.matching.evidence.title_features import is_explanatory
from operum.loader.collocate.matching.groups import Facts, by_key, split_by_conflict
from operum.loader.collocate.matching.words import figures, overlap, stem
from operum.loader.collocate.matching.works.block import AuthorTitle, Block
from operum.loader.collocate.matching.works.mentions import CITED_RECORD
from operum.loader.collocate.matching.works.subtitles import same_titles
from operum.store.index.reasons import Doubt, Reason

# In these forms, one author and title may stand for any number of works.
_UNSPECIFIC = (Form.RETELLING, Form.GUIDE, Form.SELECTION)
_MIN_OVERLAP = 0.5
# More subtitles than this under one title are a series, and are not offered for review.
_MAX_SUBTITLES = 3
# A title is compared with at most this many mentions of a uniform title.
_MAX_CANDIDATES = 8


def join_by_title(block: Block) -> None:
    titles = _TitleRules(block)
    titles.join_equal()
    titles.join_editions()
    titles.join_by_example()
    titles.add_spelling_misses()


class _TitleRules:
    def __init__(self, block: Block) -> None:
        self._block, self._mentions, self._groups = block, block.mentions, block.groups
        self._titles = {
            at: title
            for at, one in enumerate(block.mentions)
            if not block.has_heading(at) and (title := one.features.original or one.features.title)
        }
        """The title of each mention that has no usable uniform title."""
        self._unplaced: list[list[int]] = []
        """Sets of mentions with one title that is neither a uniform title nor an original title."""

    def _form(self, at: int) -> str:
        """A volume under a collective title is not the single work that it is called after."""
        work = self._mentions[at].features
        if work.heading and at not in self._block.borrowed:
            return f"{work.form} under a collective title"
        return work.form

    def join_equal(self) -> None:
        identifying = {
            at: title
            for at, title in self._titles.items()
            if self._mentions[at].identifies(title) and self._is_specific(at)
        }
        keyed = {at: (self._mentions[at].author, self._form(at)) for at in identifying}
        # Cataloguers differ on where the subtitle begins.
        by_full_title = by_key(((keyed[at], title.full), at) for at, title in identifying.items())
        for candidates in by_full_title.values():
            if len({identifying[at].main for at in candidates}) > 1:
                for part in split_by_conflict({at: self._edition_facts(at) for at in candidates}):
                    self._block.join(part, _is_identifier)
                    self._explain(part)
        by_main_title = by_key(((keyed[at], title.main), at) for at, title in identifying.items())
        for candidates in by_main_title.values():
            for alike in self._alike({at: identifying[at] for at in candidates}):
                self._block.join(alike, _is_identifier)
                placed = self._place_under_heading(alike)
                if not (placed or any(self._mentions[at].features.original for at in alike)):
                    self._unplaced.append(alike)
                self._explain(alike)

    def _is_specific(self, at: int) -> bool:
        work = self._mentions[at].features
        # `Ave Maria` or `Sonatas` as the uniform title says that the title page is no better.
        return work.form not in _UNSPECIFIC and not (work.form is Form.MUSIC and work.heading)

    def _alike(self, titles: dict[int, TitleFeatures]) -> Iterator[list[int]]:
        sets = same_titles(titles)
        no_subtitle = next((one for one in sets if not titles[one[0]].subtitle), None)
        others = [one for one in sets if one is not no_subtitle]
        if no_subtitle and len(others) == 1 and self._subtitle_is_optional(others[0][0]):
            sets = [no_subtitle + others[0]]
        elif no_subtitle and len(others) <= _MAX_SUBTITLES:
            for other in others:
                if not figures(titles[other[0]].subtitle):
                    self._groups.add_near_miss(no_subtitle[0], other[0], Doubt.SUBTITLE)
        for alike in sets:
            yield from split_by_conflict({at: self._edition_facts(at) for at in alike})

    def _subtitle_is_optional(self, at: int) -> bool:
        """A writer's book keeps its identity without its subtitle. A report or a tune does not."""
        one = self._mentions[at]
        book = one.features.personal and one.features.form is Form.TEXT and not one.edition.report
        return book and is_explanatory(self._titles[at].subtitle)

    def _edition_facts(self, at: int) -> Facts:
        """Returns the facts that tell apart reports, maps and anonymous works with one title."""
        one = self._mentions[at]
        edition, facts = one.edition, {}
        if one.features.original:
            return {}
        if edition.report or not one.features.personal:
            facts = {f"series {name}": [number] for name, number in edition.series}
        if edition.year and (edition.report or one.features.form in (Form.MAP, Form.FILM)):
            facts["year"] = [edition.year]
        if edition.report and edition.numbers:
            facts["number"] = list(edition.numbers)
        if one.editor and not (edition.report or edition.serial):
            facts["editor"] = [one.editor]
        return facts

    def _explain(self, alike: list[int]) -> None:
        block = self._block
        for at in alike:
            if self._mentions[at].features.original and self._groups.weight(at) > 1:
                block.reasons.setdefault(at, Reason.ORIGINAL_TITLE)
        block.explain(alike, Reason.TITLE if self._mentions[alike[0]].author else Reason.LONG_TITLE)

    def _place_under_heading(self, alike: list[int]) -> bool:
        """Cataloguers leave the uniform title out where it would repeat the title proper."""
        block, first = self._block, self._mentions[alike[0]]
        title = min((self._titles[at] for at in alike), key=lambda title: len(title.subtitle))
        if self._form(alike[0]) != first.features.form:
            return False
        names = [(first.author, title.full)]
        short = first.author, title.main
        if title.subtitle and self._subtitle_is_optional(alike[0]) and self._subtitles[short] == 1:
            names.append(short)
        for name in names:
            candidates, reason = self._heading_candidates.get(name, []), Reason.TITLE_IS_HEADING
            if not candidates and name in block.variants:
                candidates, reason = [block.variants[name]], Reason.VARIANT
            if candidates and self._form_fits(first.features.form, name, candidates):
                self._place(alike, candidates, reason)
                return True
        if title.subtitle and (candidates := self._heading_candidates.get(short, [])):
            self._groups.add_near_miss(candidates[0], alike[0], Doubt.SUBTITLE)
        return False

    def _place(self, alike: list[int], candidates: list[int], reason: Reason) -> None:
        block, groups = self._block, self._groups
        block.join([*alike, *candidates], _is_identifier)
        roots = set(map(groups.root, candidates))
        for at in alike:
            if groups.root(at) in roots:
                original = self._mentions[at].features.original
                block.reasons.setdefault(at, Reason.ORIGINAL_TITLE if original else reason)
        if groups.root(alike[0]) not in roots:
            return
        for at in candidates:
            author = self._mentions[at].author
            block.reasons.setdefault(at, Reason.HEADING if author else Reason.ANONYMOUS_HEADING)

    @cached_property
    def _heading_candidates(self) -> dict[AuthorTitle, list[int]]:
        """Up to two mentions of each uniform title from each group. A join needs no more.

        A volume that has the title of its series is not the series, so series are left out.
        """
        named = {}
        for name, candidates in self._block.headings.items():
            works = {at: self._mentions[at].features for at in candidates}
            kept = (at for at in candidates if works[at].distinctive)
            groups = by_key(
                (self._groups.root(at), at) for at in kept if works[at].role is not WorkRole.SERIES
            )
            sample = [at for members in groups.values() for at in members[:2]]
            named[name] = sample[:_MAX_CANDIDATES]
        return named

    @cached_property
    def _subtitles(self) -> Counter[AuthorTitle]:
        forms = {
            (self._mentions[at].author, title.main, title.subtitle)
            for at, title in self._titles.items()
            if title.subtitle
        }
        return Counter((author, main) for author, main, _ in forms)

    @cached_property
    def _forms(self) -> dict[AuthorTitle, set[Form]]:
        return {
            name: {work.form for at in candidates if (work := self._mentions[at].features).embodied}
            for name, candidates in self._block.headings.items()
        }

    def _form_fits(self, form: Form, name: AuthorTitle, candidates: list[int]) -> bool:
        forms = self._forms.get(name) or self._forms.get(self._block.name(candidates[0]))
        if not forms:
            author, _ = name
            return form is not Form.LIBRETTO and (form is not Form.FILM or not author)
        return form in forms or (form is Form.FILM and Form.MUSIC in forms)

    def join_editions(self) -> None:
        """Joins by a weak title together with a number, an adapter, or a name and a year."""
        numbered, named, retold = [], [], []
        for at, one in enumerate(self._mentions):
            work, edition = one.features, one.edition
            if not (work.title and work.edition):
                continue
            opening = work.title.main.partition(" ")[0]
            numbered += [((number, work.form, opening), at) for number in edition.numbers]
            if edition.adapter:
                retold.append(((edition.adapter, work.title.main), at))
            elif at in self._titles and not work.title.generic and self._is_specific(at):
                agent = one.author or one.editor
                if agent and edition.year and work.form is Form.TEXT:
                    named.append(((agent, edition.year, work.title.main), at))
        for candidates in by_key(retold).values():
            self._block.join(candidates, _is_identifier)
            self._block.explain(candidates, Reason.RETELLING)
        for candidates in by_key(numbered).values():
            for alike in same_titles(self._proper(candidates), loosely=True):
                self._block.join(alike, _is_identifier)
                self._block.explain(alike, Reason.NUMBER)
        for candidates in by_key(named).values():
            for alike in same_titles(self._proper(candidates)):
                for part in split_by_conflict({at: self._edition_facts(at) for at in alike}):
                    self._block.join(part, _is_identifier)
                    self._block.explain(part, Reason.TITLE)

    def _proper(self, candidates: list[int]) -> dict[int, TitleFeatures]:
        return {at: title for at in candidates if (title := self._mentions[at].features.title)}

    def join_by_example(self) -> None:
        """If a record gives both a title and its work, joins others with that title to the work."""
        block, groups = self._block, self._groups
        examples = by_key(
            ((one.author, one.features.form, one.features.title.full), at)
            for at, one in enumerate(self._mentions)
            if one.features.title and (block.has_heading(at) or one.features.original)
        )
        for alike in self._unplaced:
            first = self._mentions[alike[0]]
            titles = sorted({self._titles[at].full for at in alike})
            found = [
                at
                for title in titles
                for at in examples.get((first.author, first.features.form, title), ())
                # A uniform title that adds to this title shows that it is not enough.
                if not block.title(at).startswith(f"{title} ")
            ]
            works = by_key((groups.root(at), at) for at in found)
            if not works or groups.root(alike[0]) in works:
                continue
            best = max(works.values(), key=len)
            # If the records disagree on the work, two thirds of them must agree.
            if 3 * len(best) >= 2 * len(found) and self._may_follow(alike, best):
                groups.join([best[0], *alike], _is_identifier)
            if groups.root(best[0]) == groups.root(alike[0]):
                block.reasons |= dict.fromkeys(alike, Reason.LEARNT)
                own = Reason.HEADING if block.has_heading(best[0]) else Reason.ORIGINAL_TITLE
                block.reasons.setdefault(best[0], own)
            else:
                groups.add_near_miss(best[0], alike[0], Doubt.ONE_RECORD)

    def _may_follow(self, alike: list[int], examples: list[int]) -> bool:
        """One wrong uniform title must not draw in all the editions of another work."""
        block, example = self._block, self._mentions[examples[0]]
        facts = {at: self._edition_facts(at) for at in (alike[0], examples[0])}
        if len(split_by_conflict(facts)) > 1:
            return False
        title = self._titles[alike[0]].main
        if len(examples) > 1 or overlap(block.title(examples[0]), title) > _MIN_OVERLAP:
            return True
        languages = {self._mentions[at].language for at in alike} - {""}
        if example.language and languages and example.language not in languages:
            return False
        name = block.name(examples[0])
        return example.translated or (name, example.language) not in self._untranslated

    @cached_property
    def _untranslated(self) -> set[tuple[AuthorTitle, str]]:
        """The languages in which each work is published under its own title."""
        return {
            (self._block.name(at), one.language)
            for at, one in enumerate(self._mentions)
            if one.features.title and one.features.title.main == self._block.title(at)
        }

    def add_spelling_misses(self) -> None:
        block = self._block
        first: dict[tuple[str, str, Form], int] = {}
        for at, one in enumerate(self._mentions):
            author, title = block.name(at)
            if author and title and one.features.embodied and not one.edition.report:
                other = first.setdefault((author, stem(title), one.features.form), at)
                if (known := block.title(other)) != title and figures(known) == figures(title):
                    self._groups.add_near_miss(other, at, Doubt.SPELLING)
            elif not (author or title) and at in self._titles and not self._titles[at].generic:
                headed = self._heading_candidates.get(("", self._titles[at].full))
                if headed:
                    self._groups.add_near_miss(headed[0], at, Doubt.NO_AUTHOR)


def _is_identifier(scope: str) -> bool:
    return scope not in ("uri", CITED_RECORD)
