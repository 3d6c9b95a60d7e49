"""Reads Roman numerals."""

_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}


def roman_value(numeral: str) -> int:
    """Other signs, such as the stops in `M.DC.XIII`, are passed over."""
    values = [_VALUES[letter] for letter in numeral if letter in _VALUES]
    following = [*values[1:], 0]
    return sum(-one if one < then else one for one, then in zip(values, following, strict=False))
