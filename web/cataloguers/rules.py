"""Serves `/rules`: each rule with its examples, its shape and its findings in this catalogue."""

from difflib import SequenceMatcher

from flask import Response, redirect
from werkzeug import Response as Redirect
from werkzeug.exceptions import NotFound

from operum.shapes import BOOKS, examples
from operum.web.cataloguers import rendering
from operum.web.cataloguers.finding_counts import FindingCounts
from operum.web.cataloguers.quality import listed_findings
from operum.web.cataloguers.rule_examples import OTHER_EXAMPLES
from operum.web.cataloguers.wording import wording
from operum.web.http.parameters import one_of
from operum.web.language import gettext
from operum.web.site import link, snapshot

blueprint = rendering.new_blueprint("rules")

_FINDINGS_SHOWN = 10

Lines = list[tuple[str, bool]]
"""Each line of an example comes with a flag that is true if the other example lacks it."""


@blueprint.get("/rules", strict_slashes=False)
def rules() -> Response:
    book = one_of("book", ["", *wording().books()])
    return rendering.page(
        "rules", chosen=book, by_rule=FindingCounts(snapshot().manifest).by(lambda r, _: r)
    )


@blueprint.get("/rules/<name>")
def rule(name: str) -> Redirect:
    known = wording().rules
    if name not in known:
        if name.upper().isascii() and name.upper() in known:
            return redirect(link(f"rules/{name.upper()}"), 301)
        raise NotFound(gettext("There is no rule of that name."))
    found = known[name]
    of_book = examples(found.book).get(name) if found.book in BOOKS else None
    example = of_book or OTHER_EXAMPLES.get(name)
    counts = FindingCounts(snapshot().manifest, lambda rule, _: rule == name)
    return rendering.page(
        "rule",
        rule=found,
        example=example,
        can_be_tried=bool(of_book),
        compared=_compared(example.right, example.wrong) if example else None,
        whole=counts.whole(),
        rows=listed_findings(counts, 0, _FINDINGS_SHOWN),
    )


def _compared(right: str, wrong: str) -> tuple[Lines, Lines]:
    right_lines, wrong_lines = right.strip().splitlines(), wrong.strip().splitlines()
    blocks = SequenceMatcher(None, right_lines, wrong_lines, autojunk=False).get_matching_blocks()

    def lines(texts: list[str], shared: set[int]) -> Lines:
        return [(text, at not in shared) for at, text in enumerate(texts)]

    shared_in_right = {block.a + step for block in blocks for step in range(block.size)}
    shared_in_wrong = {block.b + step for block in blocks for step in range(block.size)}
    return lines(right_lines, shared_in_right), lines(wrong_lines, shared_in_wrong)
