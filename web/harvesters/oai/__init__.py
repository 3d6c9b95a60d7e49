"""Serves `/oai`, an OAI-PMH 2.0 repository. Each of its items is a source record."""

from flask import Blueprint, Response, request

from operum.store.snapshots.publication_time import complete_until
from operum.web.harvesters.oai.arguments import OaiError, arguments_to_echo, check_arguments
from operum.web.harvesters.oai.verbs import VERBS
from operum.web.harvesters.oai.xml_text import NAMESPACE, element, schema_location, text_element
from operum.web.site import catalogue, snapshot

blueprint = Blueprint("oai", __name__)


@blueprint.route("/oai", methods=["GET", "POST"], strict_slashes=False)
def oai() -> Response:
    time = complete_until(catalogue(), snapshot())
    arguments: dict[str, str] = {}
    try:
        given = request.values
        arguments = check_arguments(
            [(name, value) for name in sorted(given) for value in given.getlist(name)]
        )
        body = element(arguments["verb"], VERBS[arguments["verb"]](arguments))
    except OaiError as refusal:
        body = text_element("error", str(refusal), {"code": refusal.code})
    reply = element(
        "OAI-PMH",
        [
            text_element("responseDate", time),
            text_element(
                "request", f"{snapshot().manifest.base_url}oai", arguments_to_echo(arguments)
            ),
            body,
        ],
        {"xmlns": NAMESPACE, **schema_location(NAMESPACE, f"{NAMESPACE}OAI-PMH.xsd")},
    )
    response = Response(f'<?xml version="1.0" encoding="UTF-8"?>\n{reply}\n', mimetype="text/xml")
    response.cache_control.no_cache = True
    return response
