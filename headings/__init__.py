"""Composes, parses, files and compares the titles of works. All its functions are pure."""

from operum.headings.articles import article_length
from operum.headings.books import BookHeading, MusicIdentity, music_identity, under_every_book
from operum.headings.composing import MarcField, compose, marc_field
from operum.headings.folding import filing_key, fold
from operum.headings.from_json import parts_from_json
from operum.headings.identity import is_distinctive, work_key
from operum.headings.labels import work_title
from operum.headings.parsing import parse_heading
from operum.headings.parts import Parts, PartsError, Style
from operum.headings.sbn import parse
from operum.headings.subfields import parse_subfields
from operum.headings.to_json import parts_to_json

__all__ = [
    "BookHeading",
    "MarcField",
    "MusicIdentity",
    "Parts",
    "PartsError",
    "Style",
    "article_length",
    "compose",
    "filing_key",
    "fold",
    "is_distinctive",
    "marc_field",
    "music_identity",
    "parse",
    "parse_heading",
    "parse_subfields",
    "parts_from_json",
    "parts_to_json",
    "under_every_book",
    "work_key",
    "work_title",
]
