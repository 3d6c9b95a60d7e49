"""Puts each work title of a UNIMARC or SBNMARC record under SBN's book for works or for music."""

from operum.loader.describe.books.sbn import music_titles, work_titles
from operum.loader.describe.books.sbn.records import record_facts
from operum.loader.describe.books.sbn.titles import ESTABLISHED, LINKS, SbnTitle
from operum.loader.describe.description import Description
from operum.loader.describe.mentions import works
from operum.loader.describe.recorded import BookChoice, Heading, HeadingUse
from operum.loader.describe.unimarc.origin import is_sbn
from operum.marc import Record

MUSIC = music_titles.BOOK
WORKS = work_titles.BOOK


def governs(record: Record) -> bool:
    agencies = (field.get("b").upper() for field in record.all("801"))
    return is_sbn(record) or any("ICCU" in name or "SBN" in name for name in agencies)


def assign(record: Record, description: Description, choice: BookChoice) -> None:
    titles = [
        SbnTitle.of(record, work, work.heading)
        for work in works(description)
        if work.heading and _is_work_title(record, work.heading)
    ]
    # Where only one of the two books applies, every title is under that book.
    both = {MUSIC, WORKS} <= choice.books
    music = record.leader[6] in music_titles.RECORD_TYPES if both else MUSIC in choice.books
    of_music = [music or (both and music_titles.is_composition(title)) for title in titles]
    for title, composition in zip(titles, of_music, strict=True):
        if composition:
            music_titles.assign(title)
        else:
            work_titles.assign(title, titles)
    # Graphic material has a book of its own for the record, and needs no work title.
    if (description.manifestation and record.leader[6] != "k") or any(t.own for t in titles):
        book = MUSIC if music or any(of_music) else WORKS
        description.facts = record_facts(record, book, music=book == MUSIC)


def _is_work_title(record: Record, heading: Heading) -> bool:
    if heading.use is HeadingUse.ESTABLISHED:
        return heading.field in ESTABLISHED and _is_of_a_work(record)
    return heading.field in LINKS and heading.use in (HeadingUse.MAIN, HeadingUse.CONTAINED)


def _is_of_a_work(record: Record) -> bool:
    """A reference, or one of SBNMARC's access titles, has a 230 too."""
    return record.leader[6] != "y" and record.value("SBN", "n") in ("", "A")
