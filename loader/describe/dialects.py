"""Describes a record of any dialect, and puts it under its rule books."""

from msgspec.structs import replace

from operum.headings import is_distinctive
from operum.loader.describe import marc21, unimarc
from operum.loader.describe.books import assign_books
from operum.loader.describe.description import Contribution, Description, Relation, Work
from operum.loader.describe.mentions import creator
from operum.loader.describe.recorded import Heading, HeadingUse
from operum.loader.describe.titles import cited_work
from operum.loader.describe.unimarc.work_addresses import settle_work_addresses
from operum.marc import Dialect, Kind, Record

MAPPINGS = [*marc21.MAPPINGS, *unimarc.MAPPINGS]


def describe(record: Record, dialect: Dialect, kind: Kind, books: str = "auto") -> Description:
    mapped = unimarc.describe if dialect is Dialect.UNIMARC else marc21.describe
    description = mapped(record, dialect, kind)
    settle_work_addresses(record, dialect, description)
    assign_books(record, dialect, description, books)
    for work in (*description.works, description.established):
        if isinstance(work, Work):
            _link_to_whole(work)
    return description


def _link_to_whole(work: Work) -> None:
    """A heading that names a part names its whole too: `Bible. N.T. Luke` is in `Bible. N.T.`"""
    heading = work.heading
    if not heading or not heading.parts.part:
        return
    if any(link.relationship == "part-of" and link.entity for link in work.relations):
        return
    parts = replace(heading.parts, part=heading.parts.part[:-1], selections=False)
    if not is_distinctive(parts, heading.style):
        return
    author = creator(work)
    share = Contribution(replace(author, relations=[]), primary=True) if author else None
    # The record has no field for the whole, so no rule judges this heading.
    whole = cited_work(Heading("", HeadingUse.RELATED, heading.style, parts, ()), share)
    work.relations.append(Relation("part-of", whole))
    _link_to_whole(whole)
