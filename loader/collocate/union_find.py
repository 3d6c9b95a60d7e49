"""Finds the root of a set in a union-find structure, which is a list of each element's parent."""

from collections.abc import MutableSequence


def find_root(parent: MutableSequence[int], at: int) -> int:
    """Returns the element that stands for the set of `at`, and shortens the path to it."""
    while parent[at] != at:
        parent[at] = parent[parent[at]]
        at = parent[at]
    return at
