"""Tests how a voice or instrument is split from its count."""

import pytest

from operum.headings.counts import CountNotation, split_count


@pytest.mark.parametrize(
    ("notation", "text", "name", "count", "outline"),
    [
        ("BEFORE", "2 viole da gamba", "viole da gamba", "2", "2 …"),
        ("BEFORE", "X i", "i", "X", "X …"),
        ("IN_BRACKETS", "violins (2)", "violins", "2", "… (2)"),
        ("IN_BRACKETS", "vl(2)", "vl", "2", "…(2)"),
        ("FIGURES_BEFORE", "12vl", "vl", "12", "12…"),
        ("WORD_BEFORE", "due flauti", "flauti", "due", "due …"),
        ("MULTIPLIER_BEFORE", "1-2 x vl", "vl", "1-2", "1-2 x …"),
        ("IN_ANY_BRACKETS", "vl [two]", "vl", "two", "… [two]"),
        ("FIGURES_AFTER", "vl x2", "vl", "2", "… x2"),
        ("LETTERS_AFTER", "vl III", "vl", "III", "… III"),
    ],
)
def test_each_notation_gives_the_name_and_the_count(notation, text, name, count, outline):
    found = split_count(text, CountNotation[notation])
    assert (found.name, found.count, found.outline) == (name, count, outline)


@pytest.mark.parametrize("text", ["vl 2", "pf 4hands", "chorus (SATB)", "organ (1920)", ""])
def test_a_text_in_another_notation_is_all_name(text):
    found = split_count(text, CountNotation.BEFORE, CountNotation.IN_BRACKETS)
    assert (found.name, found.count) == (text, "")
