"""The works in a volume, where no analytical entry names them; and their addresses in 758."""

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

# The words and addresses by which a 758 says that the publication embodies its work.
_EMBODIED = ("has work", "work manifested", "haswork", "p30135", "bibframe/expressionof")
_NEXT_TITLE = re.compile(r" ; (?:(?:and|&|et|und),? )?")


def add_unlisted_works(draft: BibliographicDraft) -> None:
    """Further uniform titles, several original titles, or titles proper parted by ` ; `."""
    works, main = draft.description.works, draft.work
    author = creator(main)
    if len(works) > 1 or not author or author.kind is not AgentKind.PERSON:
        return

    def share() -> Contribution:
        return Contribution(replace(author, relations=[]), primary=True)

    if main.heading and is_distinctive(main.heading.parts, main.heading.style):
        if len(draft.record.all("240")) > 1:
            for heading in main.variant_headings:
                # With no field to cite, it is no heading as recorded, and no rule judges it twice.
                further = replace(heading, field="", use=HeadingUse.CONTAINED)
                if (
                    further.parts.title not in ("", main.heading.parts.title)
                    and heading.field == "240"
                ):
                    works.append(cited_work(further, share(), embodied=True))
                    main.titles = [t for t in main.titles if t.label != works[-1].titles[0].label]
        return
    # Beside music, what follows the sign is as often a key, a scoring or another composer's piece.
    if draft.record.leader[6] in "ai":
        for found in _listed_titles(draft):
            works.append(Work(titles=[found], contributions=[share()], expression=Expression()))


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
    said = " ".join(field.all("i4")).lower()
    return any(sign in said for sign in _EMBODIED) and bool(identifiers_of(field, ""))


def identify_works(draft: BibliographicDraft) -> None:
    """An Operum site lists a record's works in order, the main work first.

    In other 758s, nothing says which of several is the main one.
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
