"""Serves the scripts of the query editor, Ace, and the terms that it can complete."""

import re
from functools import cache
from importlib.resources import files

from flask import Blueprint, Response, json, send_file

from operum.ontology.aspects import TERMS, TEXTS
from operum.ontology.context import vocabulary
from operum.ontology.terms import PREFIXES
from operum.web.http.negotiation import answer
from operum.web.sparql.examples import EXAMPLES

blueprint = Blueprint("editor", __name__)


@blueprint.get("/editor/<any(ace, 'mode-sparql', 'ext-language_tools'):name>.js")
def script(name: str) -> Response:
    # In spite of its name, the package holds only Ace's files and does not need Django.
    file = files("django_static_ace_builds") / "static" / "ace-builds" / f"{name}.js"
    return send_file(str(file), "text/javascript")


@blueprint.get("/editor/terms.json")
def terms() -> Response:
    return answer(_terms(), "application/json")


@cache
def _terms() -> str:
    """Returns, as JSON, the terms of the vocabulary and the terms that queries use most."""
    aspects = [f"{one.predicate} {one.node}" for one in (*TERMS.values(), *TEXTS.values())]
    text = " ".join([vocabulary(), *aspects, *(example.text for example in EXAMPLES)])
    return json.dumps(sorted(set(re.findall(rf"\b(?:{'|'.join(PREFIXES)}):\w+", text))))
