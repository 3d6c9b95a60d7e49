"""Joins by title, for the records that have no uniform title or one that says too little."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from operum.loader.collocate.matching.evidence.features import Form, TitleFeatures, WorkRole
from operum.loader.collocate.matching.groups import Facts, gathered, undisputed
from operum.loader.collocate.matching.words import figures, is_explanatory, overlap, stem
from operum.loader.collocate.matching.works.block import Block, Name
from operum.loader.collocate.matching.works.subtitles import same_titles
from operum.store.index.reasons import Doubt, Reason

# Under one author and title these may be any number of works.
_UNSPECIFIC = (Form.RETELLING, Form.GUIDE, Form.SELECTION)
_HALF = 0.5
# More subtitles than this under one title are a series, and nothing to review.
_FEW = 3


def join_by_title(block: Block) -> None:
    titles = _Titles(block)
    titles.join_equal()
    titles.join_editions()
    titles.learn()
    titles.doubt_spellings()


class _Titles:
    def __init__(self, block: Block) -> None:
        self._block, self._mentions, self._groups = block, block.mentions, block.groups
        self._titles = {
            at: title
            for at, one in enumerate(block.mentions)
            if not block.has_heading(at) and (title := one.sign.original or one.sign.title)
        }
        """What each mention with no uniform title goes by."""
        self._unplaced: list[list[int]] = []
        """Sets of mentions with one title, which nothing shows to be a work's own."""

    def _form(self, at: int) -> str:
        """A volume under a collective title is not the single work that it is called after."""
        sign = self._mentions[at].sign
        return sign.form + "+" * (bool(sign.heading) and at not in self._block.disowned)

    def join_equal(self) -> None:
        telling = {
            at: title
            for at, title in self._titles.items()
            if self._mentions[at].identifies(title) and self._is_specific(at)
        }
        keyed = {at: (self._mentions[at].author, self._form(at)) for at in telling}
        # Cataloguers differ on where the subtitle begins.
        for bearers in gathered(((keyed[at], telling[at].full), at) for at in telling).values():
            if len({telling[at].main for at in bearers}) > 1:
                for issue in undisputed({at: self._issue(at) for at in bearers}):
                    self._block.join(issue, _is_identifier)
                    self._explain(issue)
        for bearers in gathered(((keyed[at], telling[at].main), at) for at in telling).values():
            for alike in self._alike({at: telling[at] for at in bearers}):
                self._block.join(alike, _is_identifier)
                placed = self._place_under_heading(alike)
                if not (placed or any(self._mentions[at].sign.original for at in alike)):
                    self._unplaced.append(alike)
                self._explain(alike)

    def _is_specific(self, at: int) -> bool:
        sign = self._mentions[at].sign
        # `Ave Maria` or `Sonatas` as the uniform title says that the title page is no better.
        return sign.form not in _UNSPECIFIC and not (sign.form is Form.MUSIC and sign.heading)

    def _alike(self, titles: dict[int, TitleFeatures]) -> Iterator[list[int]]:
        sets = same_titles(titles)
        bare = next((one for one in sets if not titles[one[0]].subtitle), None)
        others = [one for one in sets if one is not bare]
        if bare and len(others) == 1 and self._is_dispensable(others[0][0]):
            sets = [bare + others[0]]
        elif bare and len(others) <= _FEW:
            for other in others:
                if not figures(titles[other[0]].subtitle):
                    self._groups.doubt(bare[0], other[0], Doubt.SUBTITLE)
        for alike in sets:
            yield from undisputed({at: self._issue(at) for at in alike})

    def _is_dispensable(self, at: int) -> bool:
        """A writer's book keeps its identity without its subtitle. A report or a tune does not."""
        one = self._mentions[at]
        book = one.sign.personal and one.sign.form is Form.TEXT and not one.edition.report
        return book and is_explanatory(self._titles[at].subtitle)

    def _issue(self, at: int) -> Facts:
        """What tells apart the reports, maps and anonymous works that share a title."""
        one = self._mentions[at]
        edition, facts = one.edition, {}
        if one.sign.original:
            return {}
        if edition.report or not one.sign.personal:
            facts = {f"series {name}": [number] for name, number in edition.series}
        if edition.year and (edition.report or one.sign.form in (Form.MAP, Form.FILM)):
            facts["year"] = [edition.year]
        if edition.report and edition.numbers:
            facts["number"] = list(edition.numbers)
        if one.editor and not (edition.report or edition.serial):
            facts["editor"] = [one.editor]
        return facts

    def _explain(self, alike: list[int]) -> None:
        block = self._block
        for at in alike:
            if self._mentions[at].sign.original and self._groups.weight(at) > 1:
                block.reasons.setdefault(at, Reason.ORIGINAL_TITLE)
        block.explain(alike, Reason.TITLE if self._mentions[alike[0]].author else Reason.LONG_TITLE)

    def _place_under_heading(self, alike: list[int]) -> bool:
        """Cataloguers leave the uniform title out where it would repeat the title proper."""
        block, first = self._block, self._mentions[alike[0]]
        title = min((self._titles[at] for at in alike), key=lambda title: len(title.subtitle))
        if self._form(alike[0]) != first.sign.form:
            return False
        names = [(first.author, title.full)]
        if title.subtitle and self._is_dispensable(alike[0]):
            names += [name] if self._subtitles[name := (first.author, title.main)] == 1 else []
        for name in names:
            bearers, reason = self._named.get(name, []), Reason.TITLE_IS_HEADING
            if not bearers and name in block.variants:
                bearers, reason = [block.variants[name]], Reason.VARIANT
            if bearers and self._suits(first.sign.form, name, bearers):
                self._place(alike, bearers, reason)
                return True
        if title.subtitle and (bearers := self._named.get((first.author, title.main), [])):
            self._groups.doubt(bearers[0], alike[0], Doubt.SUBTITLE)
        return False

    def _place(self, alike: list[int], bearers: list[int], reason: Reason) -> None:
        block, groups = self._block, self._groups
        block.join([*alike, *bearers], _is_identifier)
        homes = set(map(groups.root, bearers))
        for at in alike:
            if groups.root(at) in homes:
                original = self._mentions[at].sign.original
                block.reasons.setdefault(at, Reason.ORIGINAL_TITLE if original else reason)
        for at in bearers if groups.root(alike[0]) in homes else ():
            author = self._mentions[at].author
            block.reasons.setdefault(at, Reason.HEADING if author else Reason.ANONYMOUS_HEADING)

    @cached_property
    def _named(self) -> dict[Name, list[int]]:
        """Two bearers of each uniform title from each group, which is all that a join asks.

        A volume that is called like its series is not the series, so series are left out.
        """
        named = {}
        for name, bearers in self._block.headings.items():
            signs = {at: self._mentions[at].sign for at in bearers}
            kept = (at for at in bearers if signs[at].distinctive)
            groups = gathered(
                (self._groups.root(at), at) for at in kept if signs[at].role is not WorkRole.SERIES
            )
            named[name] = [at for members in groups.values() for at in members[:2]][:8]
        return named

    @cached_property
    def _subtitles(self) -> Counter[Name]:
        forms = {
            (self._mentions[at].author, title.main, title.subtitle)
            for at, title in self._titles.items()
            if title.subtitle
        }
        return Counter((author, main) for author, main, _ in forms)

    @cached_property
    def _forms(self) -> dict[Name, set[Form]]:
        return {
            name: {sign.form for at in bearers if (sign := self._mentions[at].sign).embodied}
            for name, bearers in self._block.headings.items()
        }

    def _suits(self, form: Form, name: Name, bearers: list[int]) -> bool:
        forms = self._forms.get(name) or self._forms.get(self._block.name(bearers[0]))
        if not forms:
            return form is not Form.LIBRETTO and (form is not Form.FILM or not name[0])
        return form in forms or (form is Form.FILM and Form.MUSIC in forms)

    def join_editions(self) -> None:
        """A title that is too weak alone will do with a number, an adapter, or a name and year."""
        numbered, named, retold = [], [], []
        for at, one in enumerate(self._mentions):
            sign, edition = one.sign, one.edition
            if not (sign.title and sign.edition):
                continue
            opening = sign.title.main.partition(" ")[0]
            numbered += [((number, sign.form, opening), at) for number in edition.numbers]
            if edition.adapter:
                retold.append(((edition.adapter, sign.title.main), at))
            elif at in self._titles and not sign.title.generic and self._is_specific(at):
                agent = one.author or one.editor
                if agent and edition.year and sign.form is Form.TEXT:
                    named.append(((agent, edition.year, sign.title.main), at))
        for bearers in gathered(retold).values():
            self._block.join(bearers, _is_identifier)
            self._block.explain(bearers, Reason.RETELLING)
        for bearers in gathered(numbered).values():
            for alike in same_titles(self._proper(bearers), loosely=True):
                self._block.join(alike, _is_identifier)
                self._block.explain(alike, Reason.NUMBER)
        for bearers in gathered(named).values():
            for alike in same_titles(self._proper(bearers)):
                for issue in undisputed({at: self._issue(at) for at in alike}):
                    self._block.join(issue, _is_identifier)
                    self._block.explain(issue, Reason.TITLE)

    def _proper(self, bearers: list[int]) -> dict[int, TitleFeatures]:
        return {at: title for at in bearers if (title := self._mentions[at].sign.title)}

    def learn(self) -> None:
        """A record that ties its title to a work places the others that have that title."""
        block, groups = self._block, self._groups
        teachers = gathered(
            ((one.author, one.sign.form, one.sign.title.full), at)
            for at, one in enumerate(self._mentions)
            if one.sign.title and (block.has_heading(at) or one.sign.original)
        )
        for alike in self._unplaced:
            first = self._mentions[alike[0]]
            titles = sorted({self._titles[at].full for at in alike})
            found = [
                at
                for title in titles
                for at in teachers.get((first.author, first.sign.form, title), ())
                # A uniform title that adds to this title shows that it is not enough.
                if not block.name(at)[1].startswith(f"{title} ")
            ]
            works = gathered((groups.root(at), at) for at in found)
            if not works or groups.root(alike[0]) in works:
                continue
            best = max(works.values(), key=len)
            # Where records disagree on the work, it takes two to one.
            if 3 * len(best) >= 2 * len(found) and self._may_learn(alike, best):
                groups.join([best[0], *alike], _is_identifier)
            if groups.root(best[0]) == groups.root(alike[0]):
                block.reasons |= dict.fromkeys(alike, Reason.LEARNT)
                own = Reason.HEADING if block.has_heading(best[0]) else Reason.ORIGINAL_TITLE
                block.reasons.setdefault(best[0], own)
            else:
                groups.doubt(best[0], alike[0], Doubt.ONE_RECORD)

    def _may_learn(self, alike: list[int], teachers: list[int]) -> bool:
        """One wrong uniform title must not hand over another work's editions."""
        block, teacher = self._block, self._mentions[teachers[0]]
        if len(undisputed({at: self._issue(at) for at in (alike[0], teachers[0])})) > 1:
            return False
        name = block.name(teachers[0])
        title = self._titles[alike[0]].main
        if len(teachers) > 1 or overlap(name[1], title) > _HALF:
            return True
        languages = {self._mentions[at].language for at in alike} - {""}
        if teacher.language and languages and teacher.language not in languages:
            return False
        return teacher.translated or (name, teacher.language) not in self._untranslated

    @cached_property
    def _untranslated(self) -> set[tuple[Name, str]]:
        """The languages in which each work is published under its own title."""
        return {
            (name, one.language)
            for at, one in enumerate(self._mentions)
            if one.sign.title and one.sign.title.main == (name := self._block.name(at))[1]
        }

    def doubt_spellings(self) -> None:
        block = self._block
        first: dict[tuple[str, str, Form], int] = {}
        for at, one in enumerate(self._mentions):
            author, title = block.name(at)
            if author and title and one.sign.embodied and not one.edition.report:
                other = first.setdefault((author, stem(title), one.sign.form), at)
                if (known := block.name(other)[1]) != title and figures(known) == figures(title):
                    self._groups.doubt(other, at, Doubt.SPELLING)
            elif not (author or title) and at in self._titles and not self._titles[at].generic:
                for other in self._named.get(("", self._titles[at].full), [])[:1]:
                    self._groups.doubt(other, at, Doubt.NO_AUTHOR)


def _is_identifier(scope: str) -> bool:
    return scope not in ("uri", "record")
