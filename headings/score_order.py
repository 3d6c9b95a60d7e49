"""Gives the order in which RISM and SBN name voices and instruments, from the code lists."""

from functools import cache

from operum.ontology.codelists import code_list


@cache
def rism_order() -> tuple[str, ...]:
    """Returns RISM's families of voices and instruments, from first to last."""
    return tuple(row.columns["family"] for row in code_list("rism-score-order"))


def rism_family(family: str, medium_code: str = "") -> str:
    """Translates a family of the list of media into one of `rism_order`.

    RISM ranks a few media apart from their family, so the code of the medium can be given too.
    """
    order = code_list("rism-score-order")
    row = order.by("media", medium_code) or order.by("includes", family)
    return row.columns["family"] if row else family


@cache
def sbn_families() -> tuple[str, ...]:
    """Returns all families in SBN's order, including those that the book does not rank."""
    return tuple(row.code for row in code_list("sbn-score-order"))


@cache
def sbn_order() -> tuple[str, ...]:
    """Returns the families that SBN's book ranks, from first to last."""
    return tuple(row.code for row in code_list("sbn-score-order") if row.columns["ranked"] == "yes")


@cache
def sbn_media_order() -> tuple[str, ...]:
    """Returns the codes of the voices and instruments that SBN's book ranks within a family."""
    return tuple(code for row in code_list("sbn-score-order") for code in row.values("media"))
