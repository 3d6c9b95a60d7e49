"""Builds the WSGI application from the blueprints in this package."""

import pkgutil
from importlib import import_module
from pathlib import Path
from urllib.parse import urlsplit

from flask import Blueprint, Flask, Response, request
from werkzeug.exceptions import HTTPException
from werkzeug.routing import RequestRedirect

from operum.store.catalogue import Catalogue
from operum.web import language, site, templating
from operum.web.http import error_responses
from operum.web.http.compression import compress_response

_SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "strict-origin-when-cross-origin",
}
_CORS_HEADERS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "Content-Location, Content-Profile, Content-Range, ETag, Link",
}


def create_app(catalogue: Catalogue) -> Flask:
    """Returns the site. Raises CatalogueError if nothing is published or a setting is wrong."""
    app = Flask(__name__)
    app.extensions[site.EXTENSION] = site.Site(catalogue)
    # A control number may hold two slashes together.
    app.url_map.merge_slashes = False
    templating.set_up(app, catalogue.folder.absolute() / "templates")
    for blueprint in _blueprints():
        app.register_blueprint(blueprint)
    app.register_error_handler(HTTPException, error_responses.http_error)
    app.register_error_handler(Exception, error_responses.unexpected_error)
    app.teardown_appcontext(site.end_request)
    # Flask calls these in reverse order, so compression comes last.
    app.after_request(compress_response)
    app.after_request(_with_headers)
    app.after_request(_without_host)
    app.after_request(language.with_language)
    return app


def _blueprints() -> list[Blueprint]:
    """Finds each module's `blueprint`, in this package and in all its subpackages."""
    modules = pkgutil.walk_packages([str(Path(__file__).parent)], f"{__package__}.")
    found = (getattr(import_module(module.name), "blueprint", None) for module in modules)
    return list(dict.fromkeys(one for one in found if isinstance(one, Blueprint)))


def _without_host(response: Response) -> Response:
    """Takes the host out of Flask's own redirects, such as the one that adds a last slash.

    They would otherwise lead to whatever the request's `Host` header says.
    """
    if isinstance(request.routing_exception, RequestRedirect) and response.location:
        response.location = urlsplit(response.location)._replace(scheme="", netloc="").geturl()
        response.set_data(b"")
    return response


def _with_headers(response: Response) -> Response:
    """Adds the security headers, and lets scripts of other sites read the data.

    Those scripts may also follow the redirects that lead to the data.
    """
    headers = dict(_SECURITY_HEADERS)
    if request.method == "OPTIONS":
        headers |= _CORS_HEADERS | {"Access-Control-Allow-Headers": "*"}
    elif response.mimetype != "text/html" or response.location:
        headers |= _CORS_HEADERS
    for name, value in headers.items():
        response.headers.setdefault(name, value)
    return response
