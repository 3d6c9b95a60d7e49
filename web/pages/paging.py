"""Long lists, a page at a time."""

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
    """What links to the list's other pages must keep."""

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    @property
    def end(self) -> int:
        return min(self.offset + self.size, self.total)

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    def near(self) -> list[int]:
        """The pages worth a link: the first, the last, and those round this one."""
        around = range(self.number - _NEIGHBOURS, self.number + _NEIGHBOURS + 1)
        return sorted({1, self.last, *(number for number in around if 1 <= number <= self.last)})

    def query(self, number: int) -> str:
        return "?" + urlencode({**self.parameters, "page": number})


class Pager:
    """Of an entity's lists, `?page=` turns the one in `?list=`, or else the first long one."""

    SIZE = 50

    def __init__(self) -> None:
        self._number = page_number()
        self._list = request.args.get("list", "")
        self.turned: Page | None = None

    def page_of(self, key: str, total: int) -> Page:
        page = Page(1, self.SIZE, total, {"list": key})
        if not self.turned and self._list in ("", key) and 1 < self._number <= page.last:
            self.turned = page = page._replace(number=self._number)
        return page

    def check(self) -> None:
        """To be called when every list has had its page."""
        if self._number > 1 and not self.turned:
            raise NotFound(gettext("The list has no such page."))
