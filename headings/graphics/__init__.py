"""Reads SBN's descriptions of prints, posters and drawings into the values that code them."""

from operum.headings.graphics.coded import ELEMENTS, coded_values

__all__ = ["ELEMENTS", "coded_values"]
