"""Answers the librarian's own query, with no limits, and streams the result."""

from typing import TYPE_CHECKING, BinaryIO

from operum.store.sparql.messages import Role, SparqlQuery
from operum.store.sparql.worker import Worker

if TYPE_CHECKING:
    from operum.store.snapshots.snapshot import Snapshot

_MEDIA_TYPES = {
    "csv": ("text/csv", "application/n-triples"),
    "tsv": ("text/tab-separated-values", "application/n-triples"),
    "json": ("application/sparql-results+json", "application/ld+json"),
}


def answer_locally(snapshot: "Snapshot", text: str, form: str, output: BinaryIO) -> None:
    """Writes a result as `csv`, `tsv` or `json`. A graph is written as N-Triples or JSON-LD."""
    query = SparqlQuery(
        text.removeprefix("\ufeff"), snapshot.manifest.base_url, *_MEDIA_TYPES[form]
    )
    ending = b"\n"

    def write(chunk: bytes) -> None:
        nonlocal ending
        output.write(chunk)
        ending = chunk[-1:] or ending

    worker = Worker(snapshot, Role.LOCAL)
    try:
        worker.answer(query, write)
    finally:
        worker.stop()
    # JSON, and the answer to an ASK, would leave the prompt on their last line.
    if ending != b"\n":
        output.write(b"\n")
