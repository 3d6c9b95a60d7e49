"""A batch is some entities' own triples, with a card for each outside node that they lead to."""

import json
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.emit.entities import Card
from operum.loader.emit.nodes import Cited
from operum.loader.tasks.spool import unpacked
from operum.shapes import Result, terms_seen, validate
from operum.store.records.record_store import open_read_only, open_scratch

_CITED = msgspec.msgpack.Decoder(dict[str, Cited])


class Breach(Struct, frozen=True):
    result: Result
    cited: Cited | None
    value: str
    """A cataloguer knows another publication by its record's number, and not by its IRI."""


class Cards:
    """What each entity tells the others of itself."""

    def __init__(self, file: Path) -> None:
        self._database = open_scratch(file)
        self._database.execute(
            """CREATE TABLE IF NOT EXISTS cards (node TEXT PRIMARY KEY, triples, number)
               WITHOUT ROWID"""
        )

    def change(self, stale: Iterable[str], cards: Iterable[Card]) -> None:
        self._database.executemany("DELETE FROM cards WHERE node = ?", zip(stale))
        self._database.executemany("INSERT OR REPLACE INTO cards VALUES (?, ?, ?)", cards)

    def close(self) -> None:
        self._database.commit()
        self._database.close()


class Validating(Struct, frozen=True):
    shapes: str
    engine: str | None
    cards: Path

    def __call__(self, batch: Path) -> list[Breach]:
        # As text, one letter from outside Latin-1 would double the size of the whole batch.
        lines = unpacked(batch.read_bytes()).split(b"\n")[:-1]
        own, linked = self._in_sight(lines)
        with closing(open_read_only(self.cards)) as database:
            cards = database.execute(
                "SELECT cards.* FROM json_each(?) CROSS JOIN cards ON node = value",
                [json.dumps(linked)],
            ).fetchall()
        own.append("".join(triples for _, triples, _ in cards).encode())
        results = validate(b"\n".join(own), self.shapes, self.engine)
        if not results:
            return []
        # A card tells too little to judge its node by: that is left to the node's own batch.
        subjects = {line[1 : line.index(b">")] for line in lines}
        cited = _CITED.decode(batch.with_suffix(".cited").read_bytes())
        numbers = {node[1:-1]: number for node, _, number in cards if number}
        return [
            Breach(
                result,
                cited.get(result.focus) or cited.get(result.focus.partition("#")[0]),
                numbers.get(result.value, result.value),
            )
            for result in results
            if result.focus.encode() in subjects
        ]

    def _in_sight(self, lines: list[bytes]) -> tuple[list[bytes], list[str]]:
        """The triples that any shape could look at, and the entities that those lead to."""
        seen = terms_seen(self.shapes)
        predicates = {term.encode() for term in seen or ()}
        endings = {term + b" ." for term in predicates}
        kept, values = [], set()
        for line in lines:
            _, predicate, ending = line.split(b" ", 2)
            if predicate in predicates or ending in endings or seen is None:
                kept.append(line)
                values.add(ending)
        linked = (one[:-2].decode() for one in values if one.startswith(b"<"))
        return kept, sorted(linked)
