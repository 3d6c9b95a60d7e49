"""Finds the works in a volume that no analytical entry names, and reads their addresses in 758."""

import re
from collections import defaultdict

from msgspec.structs import replace

from operum.headings import fold, is_distinctive
from operum.headings.articles import certain_article_length
from operum.loader.describe.description import AgentKind, Contribution, Expression, Work
from operum.loader.describe.identifiers import site_of
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.names import identifiers_of
from operum.loader.describe.mentions import creator
from operum.loader.describe.punctuation import label
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.titles import cited_work, title
from operum.loader.describe.values import Identifier, Title
from operum.marc import Field

# With one of these words or addresses, a 758 says that the publication embodies a work.
_EMBODIED = ("has work", "work manifested", "haswork", "p30135", "bibframe/expressionof")
_NEXT_TITLE = re.compile(r" ; (?:(?:and|&|et|und),? )?")


def add_unlisted_works(draft: BibliographicDraft) -> None:
    """Adds a work for each further uniform title, original title, or title proper after ` ; `."""
    works, main = draft.description.works, draft.work
    author = creator(main)
    if len(works) > 1 or not author or author.kind is not AgentKind.PERSON:
        return

    def by_the_author() -> Contribution:
        return Contribution(replace(author, relations=[]), primary=True)

    if main.heading and is_distinctive(main.heading.parts, main.heading.style):
        if len(draft.record.all("240")) > 1:
            for heading in main.variant_headings:
                # The field is left empty, so that the rules do not judge this heading twice.
                further = replace(heading, field="", use=HeadingUse.CONTAINED)
                if (
                    further.parts.title not in ("", main.heading.parts.title)
                    and heading.field == "240"
                ):
                    works.append(cited_work(further, by_the_author(), embodied=True))
                    main.titles = [t for t in main.titles if t.label != works[-1].titles[0].label]
        return
    # Music is left out. There a ` ; ` often opens a key, a scoring or another composer's piece.
    if draft.record.leader[6] in "ai":
        for found in _listed_titles(draft):
            works.append(
                Work(titles=[found], contributions=[by_the_author()], expression=Expression())
            )


def _listed_titles(draft: BibliographicDraft) -> list[Title]:
    main = draft.work
    originals = {
        fold(one.label): one
        for one in main.titles
        if one.kind == "original" and not one.original_script
    }
    if max(len(draft.record.all("765")), len(draft.record.all("246"))) > 1 and len(originals) > 1:
        main.titles = [one for one in main.titles if one.kind != "original"]
        return [replace(one, kind="") for one in originals.values()]
    titles = draft.manifestation.titles
    pieces = _NEXT_TITLE.split(titles[0].label) if titles else []
    if len(pieces) < 2 or not all(piece[:1].isupper() for piece in pieces):
        return []
    return [
        one for piece in pieces if (one := title(piece, nonfiling=certain_article_length(piece)))
    ]


def names_embodied_work(field: Field) -> bool:
    wording = " ".join(field.all("i4")).lower()
    return any(words in wording for words in _EMBODIED) and bool(identifiers_of(field, ""))


def identify_works(draft: BibliographicDraft) -> None:
    """Gives each work the address that a 758 has for it.

    An Operum site lists a record's works in order, with the main work first. Where several 758s
    come from anywhere else, nothing says which is the main work.
    """
    lists: dict[str, list[tuple[str, list[Identifier]]]] = defaultdict(list)
    for field in filter(names_embodied_work, draft.record.all("758")):
        numbers = identifiers_of(field, "")
        lists[max(map(site_of, numbers))].append((label(field.get("a")), numbers))
    works = draft.description.works
    for site, listed in lists.items():
        if len(listed) == 1 or (site and len(listed) == len(works)):
            for work, (_, numbers) in zip(works, listed, strict=False):
                work.identifiers += numbers
            continue
        if site:
            works[0].identifiers += listed.pop(0)[1]
        unclaimed = [work for work in works[1:] if work.titles]
        for heading, numbers in listed:
            same = (one for one in unclaimed if fold(heading).endswith(fold(one.titles[0].label)))
            if found := next(same, None):
                found.identifiers += numbers
                unclaimed = [work for work in unclaimed if work is not found]
            else:
                named = [one] if (one := title(heading)) else []
                works.append(Work(titles=named, identifiers=numbers, expression=Expression()))
