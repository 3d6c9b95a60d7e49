"""Maps MARC 21 bibliographic, authority and holdings records, and RISM's, to descriptions."""

from typing import Any

from operum.loader.describe.description import Description
from operum.loader.describe.mapping import Mapping
from operum.loader.describe.marc21 import authority, bibliographic, holdings, rism
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.provenance import provenance_of
from operum.marc import Dialect, Kind, Record

__all__ = ["MAPPINGS", "describe"]

MAPPINGS: list[Mapping[Any]] = [
    bibliographic.MAPPING,
    rism.DIFFERENCES,
    authority.MAPPING,
    holdings.MAPPING,
]


def describe(record: Record, dialect: Dialect, kind: Kind) -> Description:
    if kind is Kind.AUTHORITY:
        description = authority.describe_authority(record)
    elif kind is Kind.HOLDINGS:
        description = holdings.describe_holdings(record)
    elif dialect is Dialect.RISM:
        description = rism.describe_source(BibliographicDraft(record))
    else:
        description = bibliographic.describe_publication(BibliographicDraft(record))
    description.provenance = provenance_of(record, kind)
    if dialect is Dialect.RISM:
        rism.complete(record, description)
    return description
