"""Checks that the manual's links work, and that its lists agree with the program."""

import json
import re

from operum.cli import operum as group
from operum.loader.describe.documentation import mapping_page
from operum.loader.load import Summary
from operum.marc import DEFAULT_PRIVATE_FIELDS, ENCODINGS, limits
from operum.shapes import BOOKS
from operum.store.settings import Section, Settings, declared


def links(page):
    """Gives the file and the heading, if there is one, that each link of the page leads to."""
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.text):
        yield (page.path.parent / target).resolve() if target else page.path.resolve(), heading


def headings(page):
    titles = re.findall(r"^#+ (.*)", page.text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


def test_each_link_leads_to_a_file_and_to_a_heading_in_it(manual):
    broken = [
        (name, file.name, heading)
        for name, page in manual.items()
        for file, heading in links(page)
        if not file.exists() or (heading and heading not in headings(manual[file.stem]))
    ]
    assert broken == []


def test_the_readme_lists_each_page(manual):
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\.md\)", manual["README"].text, re.MULTILINE)
    assert sorted([*listed, "README"]) == sorted(manual)


def test_the_mapping_page_is_what_the_tables_say(manual):
    assert manual["mapping"].text == mapping_page(), "run `make docs`"


def test_every_rule_book_is_listed(manual):
    listed = re.findall(r"^\| `(.*?)` \|", manual["rule-books"].text, re.MULTILINE)
    assert set(BOOKS) - {"core"} - set(listed) == set(), "add a row to docs/rule-books.md"


def test_every_command_and_every_key_of_a_load_is_listed(manual):
    text = manual["commands"].text
    assert [name for name in group.commands if f"| `operum {name}" not in text] == []
    assert [key for key in Summary.__struct_fields__ if f"`{key}`" not in text] == []


def test_every_option_of_a_command_has_help_or_shows_its_default():
    """The manual sends its reader to `--help` for the options."""
    unexplained = [
        (name, option.name)
        for name, command in group.commands.items()
        for option in command.params
        if option.param_type_name == "option" and not (option.help or option.show_default)
    ]
    assert unexplained == []


def settings_with_defaults(section, title=""):
    for name, value, _ in declared(section):
        if isinstance(value, Section):
            yield from settings_with_defaults(value, f"[{name}]")
        elif isinstance(value, tuple | dict):
            yield title, name, ""
        else:
            yield title, name, json.dumps(value).strip('"')


def test_every_setting_is_listed_with_its_section_and_default(manual):
    table = manual["commands"].text.partition("| Section | Setting |")[2].splitlines()[2:]
    listed = [
        tuple("".join(re.findall("`(.*)`", cell)) for cell in row.split("|")[1:4]) for row in table
    ]
    assert listed == list(settings_with_defaults(Settings()))


def test_the_default_private_fields_are_listed(manual):
    listed = dict.fromkeys(DEFAULT_PRIVATE_FIELDS, ())
    rows = re.findall(r"^\| (marc21|rism|unimarc) \|(.*?)\|", manual["privacy"].text, re.MULTILINE)
    for dialect, cell in rows:
        listed[dialect] += tuple(re.findall("`(.*?)`", cell))
    assert listed == DEFAULT_PRIVATE_FIELDS


def test_every_encoding_and_every_limit_of_the_reader_is_listed(manual):
    text = manual["formats"].text
    assert [name for name in ENCODINGS if f"`{name}`" not in text] == []
    table = text.partition("## Limits")[2]
    declared_limits = {name: value for name, value in vars(limits).items() if name.isupper()}
    assert [name for name, value in declared_limits.items() if f" {value:,} " not in table] == []
