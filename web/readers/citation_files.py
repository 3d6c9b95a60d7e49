"""Serves the citation of a manifestation as a BibTeX or RIS file."""

import re

from flask import Blueprint
from werkzeug import Response

from operum.headings import fold
from operum.web.http.negotiation import answer
from operum.web.pages.graph import GraphReader
from operum.web.readers.citation import BibliographyEntry, CitedName, citation
from operum.web.readers.entities import missing_entity
from operum.web.site import snapshot

# Each kind has a BibTeX type and a RIS type. Only types that plain BibTeX knows are used.
_TYPES = {
    "book": ("book", "BOOK"),
    "chapter": ("incollection", "CHAP"),
    "article": ("article", "JOUR"),
    "manuscript": ("unpublished", "MANSCPT"),
    "score": ("book", "MUSIC"),
    "map": ("misc", "MAP"),
    "sound": ("misc", "SOUND"),
    "video": ("misc", "VIDEO"),
    "image": ("misc", "ART"),
    "data": ("misc", "DATA"),
    "serial": ("misc", "JFULL"),
}
_RIS_TAGS = {
    "author": "AU",
    "editor": "ED",
    "translator": "A4",
    "title": "TI",
    "journal": "T2",
    "booktitle": "T2",
    "edition": "ET",
    "series": "T3",
    "number": "VL",
    "address": "CY",
    "publisher": "PB",
    "year": "PY",
    "isbn": "SN",
    "issn": "SN",
    "doi": "DO",
    "language": "LA",
    "note": "N1",
    "url": "UR",
}
# BibTeX counts a brace even after a backslash, so a brace is written by its name.
_TEX = str.maketrans(
    {character: "\\" + character for character in "#$%&_"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "<": r"\textless{}"}
    | {">": r"\textgreater{}"}
)
_VERBATIM = str.maketrans({"{": "%7B", "}": "%7D", "\\": "%5C"})

blueprint = Blueprint("citing", __name__)


@blueprint.get("/manifestation/<name>.<any(bib, ris):suffix>")
def cite(name: str, suffix: str) -> Response:
    path = f"manifestation/{name}"
    if not snapshot().entries([path]):
        return missing_entity(path, f".{suffix}")
    cited = citation(GraphReader(snapshot()).entity(path))
    if suffix == "bib":
        response = answer(_bibtex(cited), "application/x-bibtex; charset=utf-8")
    else:
        response = answer(_ris(cited), "application/x-research-info-systems; charset=utf-8")
    response.headers.set("Content-Disposition", "attachment", filename=f"{_key(cited)}.{suffix}")
    return response


def _key(cited: BibliographyEntry) -> str:
    """Returns a key such as `austen1813-0e71`. Its end tells two editions of one year apart."""
    authors = cited.names.get("author")
    first = fold(authors[0].text if authors else cited.fields["title"]).partition(" ")[0]
    start = re.sub("[^a-z]", "", first) or "edition"
    return f"{start}{cited.fields.get('year', '')}-{cited.identifier[:4]}"


def _line(text: str) -> str:
    return " ".join(text.split())


def _bibtex(cited: BibliographyEntry) -> str:
    fields = {role: " and ".join(map(_tex_name, names)) for role, names in cited.names.items()}
    for key, text in cited.fields.items():
        fields[key] = _line(text).translate(_VERBATIM if key in ("url", "doi") else _TEX)
    # The extra braces stop a BibTeX style from lowering the capitals of names in the title.
    fields["title"] = f"{{{fields['title']}}}"
    lines = "".join(f"  {key} = {{{text}}},\n" for key, text in fields.items())
    bibtex_type, _ = _TYPES[cited.kind]
    return f"@{bibtex_type}{{{_key(cited)},\n{lines}}}\n"


def _tex_name(name: CitedName) -> str:
    """Writes a name for BibTeX.

    Any name other than a person's “Surname, Forename” is put in braces, so that BibTeX does not
    look for a surname or for two names in it.
    """
    text = _line(name.text).translate(_TEX)
    is_plain = name.is_person and text.count(",") == 1 and " and " not in text.lower()
    return text if is_plain else f"{{{text}}}"


def _ris(cited: BibliographyEntry) -> str:
    pairs = [(role, name.text) for role, names in cited.names.items() for name in names]
    lines = [f"{_RIS_TAGS[key]}  - {_line(text)}" for key, text in [*pairs, *cited.fields.items()]]
    _, ris_type = _TYPES[cited.kind]
    return "\r\n".join([f"TY  - {ris_type}", *lines, "ER  - ", ""])
