"""Removes, finds and adds the punctuation between the parts of a heading."""

import re

_SEPARATORS = " ,:;/="
_ABBREVIATION = re.compile(
    r"(?:(?<![\w'’-])[^\W\d_]|\.\.|\b(?:etc|ecc|Jr|Sr|Inc|inc|Co|Ltd|Dept|ed|arr))\.$"
)


def bare(text: str) -> str:
    """Removes the mark that leads to the next part. An abbreviation keeps its full stop."""
    text = text.strip().removesuffix(" -").rstrip(_SEPARATORS)
    if text.endswith(".") and not _ABBREVIATION.search(text, max(len(text) - 6, 0)):
        return text[:-1].rstrip(_SEPARATORS)
    return text


def split_bracketed(text: str) -> tuple[str, str]:
    """Returns the text before the last pair of round brackets, and the text inside them."""
    if text.endswith(")"):
        depth = 0
        for at in range(len(text) - 1, -1, -1):
            if text[at] == ")":
                depth += 1
            elif text[at] == "(":
                depth -= 1
            if depth == 0:
                if at == 0 or text[at - 1] == " ":
                    return text[:at].rstrip(), text[at + 1 : -1].strip()
                break
    return text, ""


def split_outside_brackets(text: str, separator: str) -> list[str]:
    pieces: list[str] = []
    depth = 0
    for piece in text.split(separator):
        if depth > 0:
            pieces[-1] += separator + piece
        else:
            pieces.append(piece)
        depth += piece.count("(") - piece.count(")")
    return [piece.strip() for piece in pieces if piece.strip()]


def after_full_stop(text: str, addition: str) -> str:
    """A full stop is never doubled."""
    return f"{text} {addition}" if text.endswith((".", "?", "!")) else f"{text}. {addition}"
