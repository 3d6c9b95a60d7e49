"""Rewrites a query for an outside store, using only the words of SPARQL 1.1.

A store's parser may read a text differently from ours. So the query that it gets has no comments,
no prefixes and no relative IRIs. It has one way of quoting, and spaces between its tokens.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct
from pyoxigraph import RdfFormat, parse

from operum.ontology.terms import PREFIXES
from operum.store.sparql.errors import Cause, QueryError
from operum.store.sparql.messages import SparqlQuery
from operum.store.sparql.syntax import refuse_faults

_LETTER = r"\w\u00b7\u0300-\u036f\u203f\u2040"
_LOCAL = rf"(?:[{_LETTER}:%-]|\\.)"
_TOKEN = re.compile(
    rf"""(?P<gap> [ \t\r\n]+ | \#[^\r\n]* )
    | (?P<term> <[^<>"{{}}|^`\x00-\x20]*>
        | "{{3}} (?: "{{0,2}} (?:[^"\\]|\\.) )*+ "{{3}} | " (?:[^"\\]|\\.)*+ "
        | '{{3}} (?: '{{0,2}} (?:[^'\\]|\\.) )*+ '{{3}} | ' (?:[^'\\]|\\.)*+ '
        | (?: [^\W\d_] [{_LETTER}.-]*+ )? : (?: {_LOCAL} (?: \.*+ {_LOCAL} )*+ )? )
    | (?P<variable> [?$] [{_LETTER}]+ )
    | (?P<plain> _: \w (?: \.*+ [\w-] )*+
        | @ [A-Za-z]+ (?: -[A-Za-z0-9]+ )*
        | [+-]? (?: [0-9]+ (?:\.[0-9]+)? | \.[0-9]+ ) (?: [Ee][+-]?[0-9]+ )?
        | \^\^ | && | \|\| | [!<>]= | [{{}}()\[\].,;*/|^!=<>+?-] )
    | (?P<word> \w+ | . )""",
    re.VERBOSE | re.DOTALL,
)
_FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")
_KEYWORDS = re.compile(
    """SELECT|ASK|CONSTRUCT|DESCRIBE|BASE|PREFIX|FROM|NAMED|WHERE|DISTINCT|REDUCED|AS|GROUP|BY
    |HAVING|ORDER|ASC|DESC|LIMIT|OFFSET|VALUES|UNDEF|OPTIONAL|UNION|MINUS|FILTER|BIND|NOT|IN|EXISTS
    |COUNT|SUM|MIN|MAX|AVG|SAMPLE|GROUP_CONCAT|SEPARATOR|BOUND|IF|COALESCE|SAMETERM|ISIRI|ISURI
    |ISBLANK|ISLITERAL|ISNUMERIC|STR|LANG|LANGMATCHES|DATATYPE|IRI|URI|BNODE|STRDT|STRLANG|UUID
    |STRUUID|STRLEN|SUBSTR|UCASE|LCASE|STRSTARTS|STRENDS|CONTAINS|STRBEFORE|STRAFTER|CONCAT|REGEX
    |REPLACE|ENCODE_FOR_URI|ABS|ROUND|CEIL|FLOOR|RAND|NOW|YEAR|MONTH|DAY|HOURS|MINUTES|SECONDS
    |TIMEZONE|TZ|MD5|SHA1|SHA256|SHA384|SHA512""",
    re.VERBOSE,
)
_CAST = re.compile(rf"<{re.escape(PREFIXES['xsd'])}[A-Za-z]+>")
# Stores also offer functions as properties, which the grammar cannot tell from ordinary ones.
_ORDINARY_IRI = re.compile(r"<(?:https?|ftp|urn|mailto|info|tag|doi|ark):", re.IGNORECASE)
_STORES_IRI = re.compile(
    r"<https?://(?:[\w-]+\.)*(?:openlinksw\.com|bigdata\.com|ontotext\.com|jena\.apache\.org"
    r"|jena\.hpl\.hp\.com|openrdf\.org|rdf4j\.org|franz\.com|qlever\.cs\.uni-freiburg\.de)/"
    r"|<tag:stardog:",
    re.IGNORECASE,
)
_MOST_CHARACTERS = 2**20
_MOST_QUOTED = 80


class RewrittenQuery(Struct, frozen=True):
    form: str
    """This is SELECT, ASK or CONSTRUCT."""
    text: str


def rewritten(query: SparqlQuery, graph: str) -> RewrittenQuery:
    """Raises QueryError unless the query is standard SPARQL and reads only this graph.

    The rewritten query has no FROM.
    """
    refuse_faults(query.text, query.base)
    if query.dataset:
        for iri in query.dataset.default + query.dataset.named:
            _refuse_foreign(f"<{iri}>", graph)
    base, *tokens = _resolved(list(_tokens(query.text)), query.base)
    tokens = list(_without_dataset(tokens, graph))
    _refuse_extensions([base, *tokens])
    if tokens[0] == "DESCRIBE":
        tokens = list(_as_construct(tokens[1:]))
    if sum(map(len, tokens)) > _MOST_CHARACTERS:
        raise QueryError(Cause.INVALID, "the query is too long once its IRIs are written in full")
    text = f"BASE {base}" + "".join(
        _gap(before, token) + token for before, token in pairwise(["", *tokens])
    )
    try:
        refuse_faults(text, query.base)
    except QueryError:
        raise _unclear() from None
    return RewrittenQuery(tokens[0], text)


def _gap(before: str, token: str) -> str:
    """Returns the space between two tokens.

    There is none within a literal, or before a function's bracket: pyoxigraph refuses `BNODE ( )`.
    """
    is_call = token == "(" and before.isalpha() and before.isupper()
    return "" if is_call or token[0] == "@" or "^^" in (before, token) else " "


def _tokens(text: str) -> Iterator[tuple[str, bool]]:
    """Yields each token, and whether it is a term (an IRI or a string)."""
    for found in _TOKEN.finditer(text):
        token, kind = found[0], found.lastgroup
        if kind == "word":
            yield _keyword(token), False
        elif kind == "variable":
            yield f"?{token[1:]}", False
        elif kind != "gap":
            yield token, kind == "term"


def _keyword(word: str) -> str:
    if word == "a" or word.lower() in ("true", "false"):
        return word.lower()
    if word.upper() == "GRAPH":
        # Virtuoso answers wrongly for a graph that is outside the query's dataset.
        raise QueryError(Cause.INVALID, "GRAPH is refused: the catalogue is the default graph")
    if not _KEYWORDS.fullmatch(word.upper()):
        raise _nonstandard(f"“{word[:_MOST_QUOTED]}”")
    return word.upper()


def _resolved(tokens: list[tuple[str, bool]], base: str) -> list[str]:
    """Returns the base IRI and the tokens after the prologue, with terms written as in N-Triples.

    Turtle shares SPARQL's prologue and terms, so its parser does the resolving.
    """
    start = next((at for at, (token, _) in enumerate(tokens) if token in _FORMS), 0)
    prologue = [f"PREFIX {prefix}: <{iri}>" for prefix, iri in PREFIXES.items()]
    prologue += [token for token, _ in tokens[:start]]
    body = [("<>", True), *tokens[start:]]
    statements = [f"<a:> <a:> {token} ." for token, is_term in body if is_term]
    document = " ".join(prologue + statements)
    terms = (str(quad.object) for quad in parse(document, RdfFormat.TURTLE, base_iri=base))
    try:
        return [next(terms) if is_term else token for token, is_term in body]
    except (SyntaxError, StopIteration):
        raise _unclear() from None


def _without_dataset(tokens: list[str], graph: str) -> Iterator[str]:
    remaining = iter(tokens)
    for token in remaining:
        if token == "FROM":
            _refuse_foreign(next((one for one in remaining if one != "NAMED"), ""), graph)
        else:
            yield token


def _refuse_foreign(iri: str, graph: str) -> None:
    if iri != f"<{graph}>":
        raise QueryError(
            Cause.INVALID,
            f"the graph {iri[:_MOST_QUOTED]} is refused: a query reads this catalogue alone, "
            "and needs no FROM, default-graph-uri or named-graph-uri",
        )


def _refuse_extensions(tokens: list[str]) -> None:
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if not _is_iri(token):
            continue
        if not _ORDINARY_IRI.match(token) or _STORES_IRI.match(token):
            raise _nonstandard(f"the IRI {token[:_MOST_QUOTED]}")
        # Virtuoso takes any unknown function for an SQL procedure. An IRI that starts a triple is
        # no function.
        if after == "(" and not _CAST.fullmatch(token) and before not in ("{", "."):
            raise _nonstandard(f"the function {token[:_MOST_QUOTED]}")


def _is_iri(token: str) -> bool:
    return token[0] == "<" and token[-1] == ">"


def _as_construct(tokens: list[str]) -> Iterator[str]:
    """Turns DESCRIBE into CONSTRUCT.

    Stores differ on what describes a resource, and Virtuoso silently drops some resources.
    """
    end = next(
        (at for at, one in enumerate(tokens) if not (one[0] in "?*" or _is_iri(one))), len(tokens)
    )
    rest = tokens[end:]
    if not rest or rest[0] not in ("WHERE", "{"):
        rest = ["{", "}", *rest]
    variables = [token for token in tokens if token[0] == "?" and token != "?"]
    resources = list(dict.fromkeys(variables if tokens[:1] == ["*"] else tokens[:end]))
    # This name is longer than any variable of the query, so it cannot clash with one.
    fresh = "?" + "v" * max(map(len, variables), default=1)
    triples = [[one, f"{fresh}p{at}", f"{fresh}o{at}", "."] for at, one in enumerate(resources)]
    yield from ("CONSTRUCT", "{", *(token for triple in triples for token in triple), "}", "{")
    for at, triple in enumerate(triples):
        yield "UNION {" if at else "{"
        if not _is_iri(resource := triple[0]):
            yield from (f"{{ {{ SELECT {resource}", *rest, f"}} FILTER ( ISIRI ( {resource} ) ) }}")
        yield from (*triple, "}")
    yield "}"


def _nonstandard(what: str) -> QueryError:
    return QueryError(
        Cause.INVALID,
        f"{what} is refused: this catalogue answers standard SPARQL 1.1, with no extensions",
    )


def _unclear() -> QueryError:
    return QueryError(
        Cause.INVALID,
        "the query is not plain SPARQL 1.1: put spaces between its words, and around < and >",
    )
