"""Maps UNIMARC records, as SBN, the BnF, the Sudoc and other catalogues write them."""

from typing import Any

from operum.loader.describe.description import Description
from operum.loader.describe.mapping import Mapping
from operum.loader.describe.unimarc.authority import AUTHORITY, describe_authority
from operum.loader.describe.unimarc.bibliographic import BIBLIOGRAPHIC, SBN, describe_publication
from operum.loader.describe.unimarc.holdings import HOLDINGS, describe_holdings
from operum.loader.describe.unimarc.origin import is_sbn, origin_of
from operum.marc import Dialect, Kind, Record

__all__ = ["MAPPINGS", "describe", "is_sbn"]

MAPPINGS: list[Mapping[Any]] = [BIBLIOGRAPHIC, SBN, AUTHORITY, HOLDINGS]

_BY_KIND = {
    Kind.BIBLIOGRAPHIC: describe_publication,
    Kind.AUTHORITY: describe_authority,
    Kind.HOLDINGS: describe_holdings,
}


def describe(record: Record, dialect: Dialect, kind: Kind) -> Description:
    """Describes the record. Its own numbers show which dialect of UNIMARC it is in."""
    return _BY_KIND[kind](record, origin_of(record))
