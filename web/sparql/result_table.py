"""Reads the first rows of a result into a table for the query page."""

from itertools import takewhile
from typing import IO

from msgspec import Struct
from pyoxigraph import Literal, NamedNode, QueryBoolean, QueryResultsFormat, parse_query_results

from operum.ontology.terms import expand
from operum.store.export.jsonld import compact

# In both formats a row is one line, so the rows that are not shown can be counted without parsing.
SOLUTIONS_AS = "text/tab-separated-values"
GRAPH_AS = "application/n-triples"

# These limits are needed because the page is rendered in the server's own process, where the limits
# on queries do not apply.
_MOST_ROWS = 1000
_MOST_CELLS = 10_000
_MOST_BYTES = 2**20

_STRING = expand("xsd:string")


class Cell(Struct, frozen=True):
    text: str = ""
    iri: str = ""
    language: str = ""
    datatype: str = ""


class ResultTable(Struct, frozen=True):
    columns: list[str]
    rows: list[list[Cell]]
    total: int
    is_graph: bool


def first_rows(result: IO[bytes], media_type: str) -> ResultTable | bool:
    is_graph = media_type == GRAPH_AS
    header = b"?subject\t?predicate\t?object\n" if is_graph else result.readline()
    most = min(_MOST_ROWS, _MOST_CELLS // (header.count(b"\t") + 1))
    lines = result.readlines(_MOST_BYTES)
    total = len(lines)
    while block := result.read(2**20):
        total += block.count(b"\n")
    lines = list(takewhile(lambda line: len(line) <= _MOST_BYTES, lines[:most]))
    if is_graph:
        # A line of N-Triples becomes a row of three tab-separated values.
        lines = [line.removesuffix(b" .\n").replace(b" ", b"\t", 2) + b"\n" for line in lines]
    parsed = parse_query_results(header + b"".join(lines), QueryResultsFormat.TSV)
    if isinstance(parsed, QueryBoolean):
        return bool(parsed)
    columns = [variable.value for variable in parsed.variables]
    try:
        rows = [[_cell(solution[column]) for column in columns] for solution in parsed]
    except SyntaxError:
        # A query can make terms that the parser will not read back. They can still be downloaded.
        rows = []
    return ResultTable(columns, rows, total, is_graph)


def _cell(term: object) -> Cell:
    if isinstance(term, NamedNode):
        return Cell(compact(term.value), term.value)
    if not isinstance(term, Literal):
        return Cell("" if term is None else str(term))
    if term.language or term.datatype.value == _STRING:
        return Cell(term.value, language=term.language or "")
    return Cell(term.value, datatype=compact(term.datatype.value))
