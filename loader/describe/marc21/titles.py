"""Maps the title proper of a MARC 21 record, and the other titles of the publication."""

import re

from msgspec.structs import replace

from operum.headings import article_length
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.headings import nonfiling_of
from operum.loader.describe.original_titles import ORIGINAL_TITLE, cited_title
from operum.loader.describe.punctuation import label, plain, sentence
from operum.loader.describe.rows import Text
from operum.loader.describe.titles import title
from operum.loader.describe.values import Title
from operum.marc import Field

_KINDS_OF_246 = {
    "0": "portion",
    "1": "parallel",
    "2": "distinctive",
    "4": "cover",
    "5": "added title page",
    "6": "caption",
    "7": "running",
    "8": "spine",
}
_KINDS = {"210": "abbreviated", "222": "key", "242": "translated", "247": "former"}
_COUNTED = ("222", "242", "245", "740")
# This finds a general material designation that was typed into the title, and not into $h.
_MEDIUM = re.compile(
    r" ?\[(?:electronic resource|computer file|microform|(?:sound |video ?)recording"
    r"|ressource électronique|elektronische ressource)\]",
    re.IGNORECASE,
)
_NEXT_TITLE = re.compile(r"[\[\"]?(?:and |& )?(\w)")
_NOT_LATIN = re.compile(r"[\u0370-\u1dbf\u1f00-\u1fff\u2c80-\ua6ff\ua800-\ufdff\ufe70-\U0003ffff]")


def in_original_script(found: Title) -> Title:
    """Marks the title of an 880 as in the original script, if it really is.

    A library that catalogues in the original script puts the romanised form in the 880.
    """
    if _NOT_LATIN.search(found.label):
        return replace(found, original_script=True)
    return replace(found, kind=found.kind or "variant")


def titles_in(field: Field, kind: str, nonfiling: int = 0) -> list[Title]:
    """Returns a field's title, and the parallel titles that follow it after an equals sign."""
    main, other, parts = _elements(field)
    subtitle, *parallels = other.split(" = ")
    found = [title(main, subtitle, parts, nonfiling=nonfiling, kind=kind)]
    for parallel in parallels:
        words, _, more = parallel.partition(" : ")
        found.append(title(words, more, kind=kind or "parallel"))
    return [one for one in found if one]


def _elements(field: Field) -> tuple[str, str, list[tuple[str, str]]]:
    main = other = before = ""
    parts: list[tuple[str, str]] = []
    for code, raw in field.subfields:
        text = _MEDIUM.sub("", raw) if "[" in raw else raw
        if code in "np":
            if other.startswith(" = "):
                other += f" {text}"
            else:
                parts.append(("number" if code == "n" else "name", text))
        elif code == "b" and main and not other and _is_further_title(before, text):
            main = f"{main.rstrip(' ;')} ; {text}"
        elif code == "b":
            parallel = before.endswith("=") or text.startswith("=")
            other = f"{other.rstrip(' =')} = {text.lstrip('= ')}" if parallel else f"{other} {text}"
        elif code == "a" or (code in "fgks" and field.tag == "245"):
            if other:
                other += f" {text}"
            else:
                main = f"{main} {text}" if main else text
        before = plain(raw)
    if not plain(main):
        return (parts[0][1], other, parts[1:]) if parts else (other, "", [])
    return main, other, parts


def _is_further_title(before: str, text: str) -> bool:
    """In ISBD, ` ; ` comes before a further title. In older records, it may open a subtitle."""
    start = _NEXT_TITLE.match(text)
    return before.endswith(" ;") and start is not None and not start[1].islower()


def _nonfiling(field: Field, draft: BibliographicDraft) -> int:
    count = nonfiling_of(field) if field.tag in _COUNTED else 0
    if count or draft.in_other_script:
        return count
    words = plain(field.get("a"))
    # A zero says that `A` or `La` is no article here. Before `The`, a zero is a mistake.
    if field.tag == "245" and (field.indicators[1:2] != "0" or words.startswith("The ")):
        return article_length(words, draft.fixed[35:38])
    return 0


def _add(field: Field, draft: BibliographicDraft, titles: list[Title], found: list[Title]) -> None:
    if not found:
        draft.pass_over(field)
    titles += map(in_original_script, found) if draft.in_other_script else found


def _title_proper(field: Field, draft: BibliographicDraft) -> None:
    titles = draft.manifestation.titles
    found = titles_in(field, "", _nonfiling(field, draft))
    if found and titles and not draft.in_other_script:
        found[0] = replace(found[0], kind="variant")
    _add(field, draft, titles, found)


def _other_title(field: Field, draft: BibliographicDraft) -> None:
    titles = draft.manifestation.titles
    if field.tag == "740":
        kind = "analytical" if field.indicators[1:2] == "2" else "variant"
    elif field.tag != "246":
        kind = _KINDS[field.tag]
    elif ORIGINAL_TITLE.match(label(field.get("i"))):
        kind, titles = "original", draft.work.titles
    else:
        kind = _KINDS_OF_246.get(field.indicators[1:2], "variant")
    found = titles_in(field, kind, _nonfiling(field, draft))
    if kind in ("key", "abbreviated"):
        # Here $b is the qualifier that makes the title unique.
        found = [
            replace(one, label=f"{one.label} {one.subtitle}".strip(), subtitle="") for one in found
        ]
    if field.tag in ("246", "247"):
        dates, note = label(field.get("f")), "" if kind == "original" else sentence(field.get("i"))
        found = [replace(one, dates=dates, note=note) for one in found]
    _add(field, draft, titles, found)


def original_title(text: str, draft: BibliographicDraft) -> None:
    """Gives the work the title that a translation states for its original."""
    main, _, subtitle = cited_title(text).partition(" : ")
    if found := title(main, subtitle, kind="original"):
        draft.work.titles.append(in_original_script(found))


_TITLE = "manifestation: `bf:title`"

ROWS: list[Row[BibliographicDraft]] = [
    Row(
        "245",
        "abfgknps",
        "Title proper, with its parts, subtitle, parallel titles and nonfiling characters",
        f"{_TITLE}; also work, if there is no uniform title",
        _title_proper,
    ),
    Text("245", "c", "responsibility"),
    Row("210 222", "ab", "Abbreviated title, key title", _TITLE, _other_title),
    Row("242", "abnp", "Title translated by the cataloguer", _TITLE, _other_title),
    Row(
        "246",
        "abfinp",
        "Variant title, of the kind that the second indicator gives",
        f"{_TITLE}; work, if $i calls it the original title",
        _other_title,
    ),
    Row("247", "abfnp", "Former title, with its dates", _TITLE, _other_title),
    Row("740", "anp", "Uncontrolled analytical or related title", _TITLE, _other_title),
]
