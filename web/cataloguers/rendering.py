"""Gives the cataloguers' pages their blueprints, their templates and their paging."""

from flask import Blueprint, Response, render_template
from werkzeug.exceptions import NotFound

from operum.web import site
from operum.web.cataloguers.wording import wording
from operum.web.http.negotiation import answer
from operum.web.http.parameters import page_number
from operum.web.language import gettext
from operum.web.pages.paging import Page

_PAGE_SIZE = 50


def new_blueprint(name: str) -> Blueprint:
    """Makes a blueprint for pages that a library can switch off."""
    blueprint = Blueprint(f"cataloguers_{name}", __name__)
    blueprint.before_request(site.cataloguers_only)
    return blueprint


def render(template: str, **values: object) -> str:
    return render_template(f"cataloguers/{template}.html", words=wording(), **values)


def page(template: str, **values: object) -> Response:
    return answer(render(template, **values), "text/html")


def requested_page(total: int, parameters: dict[str, str]) -> Page:
    found = Page(page_number(), _PAGE_SIZE, total, parameters)
    if found.number > found.last:
        raise NotFound(gettext("The list has no such page."))
    return found
