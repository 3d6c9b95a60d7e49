"""Divides long lists into pages."""

from math import ceil
from typing import NamedTuple
from urllib.parse import urlencode

from flask import request
from werkzeug.exceptions import NotFound

from operum.web.http.parameters import page_number
from operum.web.language import gettext

_NEIGHBOURS = 2


class Page(NamedTuple):
    number: int
    size: int
    total: int
    parameters: dict[str, str]
    """The links to the list's other pages keep these parameters."""

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    @property
    def end(self) -> int:
        return min(self.offset + self.size, self.total)

    @property
    def last(self) -> int:
        return max(1, ceil(self.total / self.size))

    def near(self) -> list[int]:
        """Returns the page numbers that get a link: the first, the last and those near this one."""
        around = range(self.number - _NEIGHBOURS, self.number + _NEIGHBOURS + 1)
        return sorted({1, self.last, *(number for number in around if 1 <= number <= self.last)})

    def query(self, number: int) -> str:
        return "?" + urlencode({**self.parameters, "page": number})


class Pager:
    """Chooses the page of each list on an entity's page.

    `?page=` applies to the list that `?list=` names, or else to the first list that is long enough.
    All other lists show their first page.
    """

    SIZE = 50

    def __init__(self) -> None:
        self._number = page_number()
        self._list = request.args.get("list", "")
        self.requested: Page | None = None

    def page_of(self, key: str, total: int) -> Page:
        page = Page(1, self.SIZE, total, {"list": key})
        if not self.requested and self._list in ("", key) and 1 < self._number <= page.last:
            self.requested = page = page._replace(number=self._number)
        return page

    def check(self) -> None:
        """Answers 404 if no list has the requested page. Call it after the last `page_of`."""
        if self._number > 1 and not self.requested:
            raise NotFound(gettext("The list has no such page."))
