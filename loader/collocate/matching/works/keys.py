"""Gives the candidate keys that put a mention of a work in its block."""

from collections.abc import Iterator

from operum.loader.collocate.matching.words import stem
from operum.loader.collocate.matching.works.mentions import WorkMention


def work_keys(mention: WorkMention) -> Iterator[str]:
    """Yields the mention's candidate keys. Whatever any rule compares must have a key here."""
    work, author, edition = mention.features, mention.author, mention.edition
    yield from map(" ".join, mention.all_numbers)
    yield from (link.key for link in mention.edition_links)
    yield from (f"{author} #{key}" for key in work.compositions)
    titles = set(work.variants)
    if work.heading and (work.distinctive or not work.embodied or "(" in work.heading):
        titles.add(work.heading)
    for title in (work.title, work.original):
        if title and not title.generic:
            titles |= {title.main, title.full}
    if edition.whole and not work.heading:
        titles.add(edition.whole)
    yield from (f"{author} {stem(title)}" for title in titles)
    if title := work.title:
        yield from (f"{number} {title.main.partition(' ')[0]}" for number in edition.numbers)
        if mention.editor and not title.generic:
            yield f"{mention.editor} {stem(title.main)}"
        if edition.adapter:
            yield f"{edition.adapter} {title.main}"
