"""Maps the title proper of a UNIMARC record, and the other titles of the publication."""

import re
from functools import lru_cache

from msgspec.structs import replace

from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Relation, Work
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.titles import title
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.fields import is_original_script
from operum.loader.describe.unimarc.hierarchy import split_numbering, titled_whole
from operum.loader.describe.unimarc.marks import unmarked_article
from operum.loader.describe.unimarc.names import add_name
from operum.loader.describe.unimarc.sbn_links import nature_of
from operum.loader.describe.values import Text, Title
from operum.marc import Field
from operum.ontology.codelists import code_list

_PARTS = {"h": "number", "i": "name"}
# For music, SBN's 517 $e is a code.
_SBN_KINDS = {"I": "text incipit", "T": "alternative", "E": "literary"}
_SBN_RELATIONSHIPS = {"A": "part-of", "L": "related", "P": "based-on"}
_SBN_NATURES = {"510": "P", "517": "D"}
_LEADING_SIGN = re.compile(r"^\s*[=:;/.] ")


def title_of(
    subfields: list[tuple[str, str]], language: str, kind: str = "", *, original: bool = False
) -> Title | None:
    """Makes a title from its first subfield and the $e, $h and $i that follow."""
    return _title(tuple(subfields), language, kind, original) if subfields else None


@lru_cache(maxsize=20_000)
def _title(
    subfields: tuple[tuple[str, str], ...], language: str, kind: str, original: bool
) -> Title | None:
    """This is cached, because the title of a series or a set comes again in each of its volumes."""
    main, *rest = [(code, _LEADING_SIGN.sub("", value)) for code, value in subfields]
    return title(
        main[1],
        " : ".join(filter(None, (label(value) for code, value in rest if code == "e"))),
        [(_PARTS[code], value) for code, value in rest if code in _PARTS],
        nonfiling=unmarked_article(main[1], language),
        kind=kind,
        original_script=original,
    )


def _split(field: Field) -> list[list[tuple[str, str]]]:
    """Returns the field's titles, each with the subfields that belong to it."""
    titles: list[list[tuple[str, str]]] = []
    for code, value in field.subfields:
        if code in "acd" and value.strip():
            titles.append([(code, value)])
        elif code in "ehi":
            if not titles:
                titles.append([])
            titles[-1].append((code, value))
    return titles


def _joined(titles: list[tuple[Title, bool]]) -> Title:
    """A volume without a collective title is called by all the titles in it."""
    first = titles[0][0]
    whole = first.label
    for found, same_author in titles[1:]:
        if same_author:
            whole += f" ; {found.label}"
        elif whole[-1] in ".?!":
            whole += f" {found.label}"
        else:
            whole += f". {found.label}"
    subtitle = " ; ".join(dict.fromkeys(found.subtitle for found, _ in titles if found.subtitle))
    return replace(
        first, label=whole, main=whole, subtitle=subtitle, part_numbers=(), part_names=()
    )


def _title_proper(field: Field, draft: UnimarcBibliographicDraft) -> None:
    manifestation = draft.manifestation
    repeats = draft.repeats_of(field)
    own, others = _read_titles(field, draft, original=is_original_script(field) and bool(repeats))
    if own:
        proper = _joined(own) if len(own) > 1 else own[0][0]
        manifestation.titles.insert(0, _settle_volume(proper, field, draft))
        if len(own) > 1:
            draft.contained_titles = [(_unnumbered(found), same) for found, same in own]
    for repeat in repeats:
        script = is_original_script(repeat)
        more, parallel = _read_titles(repeat, draft, original=script)
        if more:
            found = _joined(more) if len(more) > 1 else more[0][0]
            others.append(found if script and own else replace(found, kind="variant"))
        others += parallel
    for found in others:
        _add_title(found, draft)
    for one in (field, *repeats):
        statements = (label(_LEADING_SIGN.sub("", value)) for value in one.all("fg"))
        if statement := " ; ".join(filter(None, statements)):
            manifestation.texts.append(Text("responsibility", statement))


def _read_titles(
    field: Field, draft: UnimarcBibliographicDraft, *, original: bool
) -> tuple[list[tuple[Title, bool]], list[Title]]:
    """Returns the titles proper, and the parallel titles.

    Each title proper comes with whether it is by the first author.
    """
    own: list[tuple[Title, bool]] = []
    parallel: list[Title] = []
    languages = iter(field.all("z"))
    same_author = True
    for subfields in _split(field):
        code = subfields[0][0]
        if code == "c":
            same_author = False
        if code == "d":
            if found := _parallel(subfields, next(languages, ""), original):
                parallel.append(found)
        elif found := title_of(subfields, draft.language, original=original):
            own.append((found, same_author))
    return own, parallel


def _parallel(subfields: list[tuple[str, str]], language: str, original: bool) -> Title | None:
    found = title_of(subfields, language, "parallel", original=original)
    return _in_language(found, language) if found else None


def _in_language(found: Title, language: str) -> Title:
    term = term_for("language", language) if language else None
    concept = code_list("language").get(term.code) if term else None
    tag = concept.columns.get("tag", "") if concept else ""
    return found if tag in ("", "und", "mul", "zxx") else replace(found, language=tag)


def _settle_volume(proper: Title, field: Field, draft: UnimarcBibliographicDraft) -> Title:
    """A volume's number is no part of its work's title, unless the volume has no other."""
    number, rest = split_numbering(proper.main)
    significant = field.indicators[0] != "0" and draft.record.leader[7] != "w" and rest
    link = None if significant else titled_whole(draft)
    if link is None:
        draft.work_title = _unnumbered(proper)
        return proper
    whole = link.title[0][1]
    if link.author and not draft.record.all("700", "710", "720"):
        add_name(link.author, draft)
    parts = [("number", number), ("name", rest)]
    parts += [("number", one) for one in proper.part_numbers]
    parts += [("name", one) for one in proper.part_names]
    nonfiling = unmarked_article(whole, draft.language)
    draft.work_title = title(whole, proper.subtitle, parts, nonfiling=nonfiling) or proper
    return draft.work_title


def _unnumbered(found: Title) -> Title:
    """SBN marks a volume's number as not filing, which tells it from `1984: a novel`."""
    number, rest = split_numbering(found.main)
    cut = len(found.main) - len(rest)
    if not (number and rest) or found.nonfiling < cut:
        return found
    return replace(found, label=found.label[cut:], main=rest, nonfiling=found.nonfiling - cut)


def _add_title(found: Title, draft: UnimarcBibliographicDraft) -> None:
    titles = draft.manifestation.titles
    for place, known in enumerate(titles):
        if (known.label, known.kind) == (found.label, found.kind):
            language, nature = found.language or known.language, found.nature or known.nature
            titles[place] = replace(known, language=language, nature=nature)
            return
    titles.append(found)


def Variant(tags: str, meaning: str, kind: str) -> Row[UnimarcBibliographicDraft]:
    def apply(field: Field, draft: UnimarcBibliographicDraft) -> None:
        subfields = [(code, value) for code, value in field.subfields if code in "aehi"]
        if draft.sbn and (code := plain(field.get("e"))) in _SBN_KINDS | _SBN_RELATIONSHIPS:
            found = title_of(subfields[:1], draft.language)
            if found and (own := coded_title(_as_linked(found, field, draft), code, draft.work)):
                _add_title(own, draft)
            return
        if field.tag in ("530", "531") and (qualifier := label(field.get("b")).strip("()")):
            subfields = [("a", f"{label(field.get('a'))} ({qualifier})")]
        language = field.get("z") or ("" if kind in ("parallel", "translated") else draft.language)
        original = bool(field.get("6") or field.get("7")) and is_original_script(field)
        if found := title_of(subfields, language, kind, original=original):
            _add_title(_as_linked(_in_language(found, field.get("z")), field, draft), draft)

    node = {"parallel": "Parallel", "key": "Key", "abbreviated": "Abbreviated"}.get(kind, "Variant")
    return Row(tags, "a e h i z", meaning, f"manifestation: `bf:title`, `bf:{node}Title`", apply)


def _as_linked(found: Title, field: Field, draft: UnimarcBibliographicDraft) -> Title:
    links, number = draft.sbn_links, field.get("9")
    if not links or field.tag not in _SBN_NATURES:
        return found
    nature = links.stated(number, field).target.nature or _SBN_NATURES[field.tag]
    return replace(found, nature=nature_of(nature), note=links.note(number, field))


def coded_title(found: Title, code: str, work: Work) -> Title | None:
    """Returns the title with its SBN subtype.

    If the subtype says that the title is of another work, this links that work and returns None.
    """
    if code not in _SBN_RELATIONSHIPS:
        return replace(found, kind=_SBN_KINDS.get(code, found.kind))
    other = Work(titles=[replace(found, kind="", nature="", note="")])
    work.relations.append(Relation(_SBN_RELATIONSHIPS[code], other, link_code="8", note=found.note))
    return None


def _conventional(field: Field, draft: UnimarcBibliographicDraft) -> None:
    text = ". ".join(filter(None, map(label, field.all("abdefghijklmnot"))))
    if found := title(text, kind="conventional"):
        _add_title(found, draft)


ROWS = [
    Row(
        "200",
        "a c d e h i z",
        "Title proper and parallel titles. A volume without a significant title takes its set's",
        "manifestation: `bf:title`; work, for want of a uniform title: `bf:title`",
        _title_proper,
    ),
    Row(
        "200",
        "f g",
        "Statements of responsibility",
        "manifestation: `bf:responsibilityStatement`",
        None,
    ),
    Row(
        "503 740 741 742",
        "a-o t",
        "Conventional heading",
        "manifestation: `bf:title`, `bf:VariantTitle`",
        _conventional,
    ),
    Variant("510", "Parallel title", "parallel"),
    Variant("511", "Half title", "half title"),
    Variant("512", "Cover title", "cover"),
    Variant("513", "Added title-page title", "added title page"),
    Variant("514", "Caption title", "caption"),
    Variant("515", "Running title", "running"),
    Variant("516", "Spine title", "spine"),
    Variant("517 540 560", "Other title", "variant"),
    Variant("518", "Title in modern spelling", "modern spelling"),
    Variant("520", "Former title", "former"),
    Variant("530", "Key title", "key"),
    Variant("531", "Abbreviated title", "abbreviated"),
    Variant("532", "Expanded title", "expanded"),
    Variant("541", "Title translated by the cataloguer", "translated"),
    Variant("545", "Section title", "section"),
]

SBN_ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Row(
        "517",
        "a e",
        "With $e A, L or P: the opera of an aria, the opera of a libretto, the work paraphrased",
        "work: `bf:relation`",
        None,
    ),
]
