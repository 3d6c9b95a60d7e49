"""Writes one rule's shape, with the shapes that it uses, as Turtle for a person to read."""

import re
from collections import Counter, defaultdict

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, parse

from operum.shapes.reading import BASE, SH

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_TYPE, _FIRST, _REST, _NIL = (NamedNode(_RDF + name) for name in ("type", "first", "rest", "nil"))
_MESSAGE = NamedNode(f"{SH}message")
_WORDED = (_MESSAGE, NamedNode("http://www.w3.org/2000/01/rdf-schema#comment"))
_XSD = "http://www.w3.org/2001/XMLSchema#"
_BARE = {f"{_XSD}integer": r"-?\d+", f"{_XSD}boolean": "true|false"}
_PREFIX = re.compile(r"\bprefix\s+([\w-]*):\s*<([^>]+)>", re.IGNORECASE)
_LOCAL_NAME = re.compile(r"\w[\w-]*", re.ASCII)
_WIDTH = 96
_STEP = "    "

Descriptions = dict[object, dict[NamedNode, list[object]]]


class ShownShapes:
    """Shows a Turtle document of shapes, one rule at a time."""

    def __init__(self, turtle: str) -> None:
        descriptions: Descriptions = defaultdict(lambda: defaultdict(list))
        self._uses: Counter[object] = Counter()
        for quad in parse(turtle, RdfFormat.TURTLE, base_iri=BASE):
            descriptions[quad.subject][quad.predicate].append(quad.object)
            self._uses[quad.object] += 1
        self._descriptions = {node: dict(of_node) for node, of_node in descriptions.items()}
        self._prefixes = {space: prefix for prefix, space in _PREFIX.findall(turtle)}
        self.messages: dict[str, dict[str, str]] = {}
        """For each message, this has the same message in all of its languages."""
        for of_node in self._descriptions.values():
            found = [one for one in of_node.get(_MESSAGE, ()) if isinstance(one, Literal)]
            wordings = {one.language or "": one.value for one in found}
            self.messages |= dict.fromkeys(wordings.values(), wordings)

    def turtle(self, iri: str, language: str = "en") -> str:
        """Returns a whole document in one language, or nothing if there is no such shape."""
        if not iri or NamedNode(iri) not in self._descriptions:
            return ""
        return _ShapeWriter(self._descriptions, self._uses, self._prefixes, language).document(
            NamedNode(iri)
        )


class _ShapeWriter:
    def __init__(
        self,
        descriptions: Descriptions,
        uses: Counter[object],
        prefixes: dict[str, str],
        language: str,
    ) -> None:
        self._descriptions, self._uses, self._prefixes, self._language = (
            descriptions,
            uses,
            prefixes,
            language,
        )
        self._subjects: list[object] = []
        self._declared: dict[str, str] = {}

    def document(self, shape: NamedNode) -> str:
        self._subjects.append(shape)
        # The list grows as one shape names another.
        blocks = [
            f"{self._name(node)} " + f" ;\n{_STEP}".join(self._statements(node, _STEP)) + " ."
            for node in self._subjects
        ]
        head = (
            f"@prefix {prefix}: <{space}> ." for prefix, space in sorted(self._declared.items())
        )
        return "\n\n".join(filter(None, ("\n".join(head), *blocks))) + "\n"

    def _statements(self, node: object, indent: str) -> list[str]:
        statements = []
        for predicate, values in self._descriptions.get(node, {}).items():
            shown = self._in_one_language(values) if predicate in _WORDED else values
            terms = [self._term(value, indent + _STEP) for value in shown]
            verb = "a" if predicate == _TYPE else self._name(predicate)
            line, below = " , ".join(terms), f"\n{indent}{_STEP}"
            if _fits(line, indent + verb) or (len(terms) == 1 and not line.startswith("[")):
                statements.append(f"{verb} {line}")
            else:
                statements.append(verb + below + f" ,{below}".join(terms))
        return statements

    def _in_one_language(self, texts: list[object]) -> list[object]:
        for tag in (self._language, "en"):
            if found := [one for one in texts if isinstance(one, Literal) and one.language == tag]:
                return list(found)
        return texts

    def _term(self, term: object, indent: str) -> str:
        if isinstance(term, BlankNode) and self._uses[term] == 1:
            if _FIRST in self._descriptions.get(term, {}):
                return self._list(term, indent)
            statements = self._statements(term, f"{indent}  ")
            if _fits(line := f"[ {' ; '.join(statements)} ]", indent):
                return line
            return "[ " + f" ;\n{indent}  ".join(statements) + " ]"
        if term in self._descriptions and term not in self._subjects:
            self._subjects.append(term)
        return self._name(term)

    def _list(self, node: object, indent: str) -> str:
        members = []
        seen: set[object] = set()
        while node not in seen and _FIRST in (cell := self._descriptions.get(node, {})):
            seen.add(node)
            members.append(self._term(cell[_FIRST][0], indent))
            node = cell.get(_REST, [_NIL])[0]
        if _fits(line := f"( {' '.join(members)} )", indent):
            return line
        lines: list[str] = []
        for member in members:
            # A shape in square brackets has a line to itself.
            may_join = lines and not lines[-1].startswith("[") and not member.startswith("[")
            if may_join and _fits(lines[-1] + member, indent):
                lines[-1] += f" {member}"
            else:
                lines.append(member)
        return "(" + "".join(f"\n{indent}{line}" for line in lines) + " )"

    def _name(self, term: object) -> str:
        if isinstance(term, Literal):
            bare = _BARE.get(term.datatype.value)
            return term.value if bare and re.fullmatch(bare, term.value) else str(term)
        if isinstance(term, NamedNode):
            cut = max(term.value.rfind("/"), term.value.rfind("#")) + 1
            space, name = term.value[:cut], term.value[cut:]
            prefix = self._prefixes.get(space)
            known = prefix is not None and _LOCAL_NAME.fullmatch(name)
            # Each book has a `when:` of its own.
            if known and self._declared.setdefault(prefix or "", space) == space:
                return f"{prefix}:{name}"
        return str(term)


def _fits(text: str, before: str) -> bool:
    return "\n" not in text and len(before) + len(text) < _WIDTH
