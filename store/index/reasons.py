"""Lists the reasons why a record is in its work, and why two entities are offered for review.

Pages translate these sentences, so they are few and have no variable part.
"""

from enum import StrEnum


class Reason(StrEnum):
    MERGED = "a cataloguer merged it with this work"
    IDENTIFIER = "same work identifier"
    HEADING = "same author and uniform title"
    ANONYMOUS_HEADING = "same uniform title"
    COMPOSITION = "same composer and thematic or opus number"
    VARIANT = "an authority record gives its title as a variant of the work's"
    TITLE_IS_HEADING = "same author, and its title is the work's uniform title"
    ORIGINAL_TITLE = "same author, and its original title is the work's title"
    TITLE = "same author and title"
    LONG_TITLE = "same distinctive title, and no author"
    LEARNT = "another record ties its title to this work"
    NUMBER = "same title and standard or report number"
    RETELLING = "same title, retold by the same person"
    LINKED = "its record and another are linked as editions of one work"
    CITED = "other records link to it by its number"

    SPLIT = "a cataloguer split it from another work"
    DERIVED = "it is an adaptation, and so a work of its own"
    PART = "it is a part or a selection, and so a work of its own"
    GENERIC = "its title is too general to identify a work"
    ALONE = "nothing ties it to another record's work"


class Doubt(StrEnum):
    SUBTITLE = "same author and title, but another subtitle"
    SPELLING = "same author, and nearly the same title"
    NO_AUTHOR = "same title as a uniform title, but no author"
    ONE_RECORD = "only one record ties them together"
    IDENTIFIERS = "same heading, but different identifiers"
    DATES = "same name, but only one has dates"
    NAME = "same dates, and nearly the same name"
