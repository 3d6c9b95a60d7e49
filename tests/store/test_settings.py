import re
import tomllib

import pytest

from operum.marc import DEFAULT_PRIVATE_FIELDS
from operum.store.errors import CatalogueError
from operum.store.settings import (
    Private,
    Settings,
    read_settings,
    with_base_url,
    write_settings,
)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "operum.toml"


def test_a_new_file_has_the_defaults_with_their_help(file):
    write_settings(file, Settings())
    assert read_settings(file) == Settings()
    assert "# A public SPARQL query is stopped after this long.\nquery_time_ms" in file.read_text()


def test_a_new_file_offers_only_the_lists_that_add_to_the_private_fields(file):
    write_settings(file, Settings())
    offered = tomllib.loads(file.read_text())["private"]
    assert list(offered) == ["add_to_marc21", "add_to_rism", "add_to_unimarc", "withhold"]


def test_the_default_lists_in_a_new_file_are_whole_if_their_comment_signs_are_removed(file):
    write_settings(file, Settings())
    text = re.sub(r'^# (\w+ = \[|")', r"\1", file.read_text(), flags=re.MULTILINE)
    private = tomllib.loads(text)["private"]
    assert {name: tuple(private[name]) for name in DEFAULT_PRIVATE_FIELDS} == DEFAULT_PRIVATE_FIELDS


def test_a_list_that_replaces_the_defaults_is_written_out(file):
    settings = Settings(private=Private(marc21=("590",), rism=()))
    write_settings(file, settings)
    assert read_settings(file) == settings


@pytest.mark.parametrize("dialect", DEFAULT_PRIVATE_FIELDS)
def test_one_list_adds_to_the_defaults_and_the_other_replaces_them(file, dialect):
    file.write_text(f'[private]\nadd_to_{dialect} = ["999"]')
    private = read_settings(file).private
    assert private.filter().fields[dialect] == (*DEFAULT_PRIVATE_FIELDS[dialect], "999")
    assert list(private.warnings()) == []

    file.write_text(f'[private]\n{dialect} = ["998"]\nadd_to_{dialect} = ["999"]')
    private = read_settings(file).private
    assert private.filter().fields[dialect] == ("998", "999")
    [warning] = private.warnings()
    assert ", ".join(DEFAULT_PRIVATE_FIELDS[dialect]) in warning
    assert f"`add_to_{dialect}`" in warning


def test_a_new_base_url_leaves_the_librarian_s_lines_alone(file):
    file.write_text('# Ours.\ntitle = "Città"\n\n[limits]\nquery_time_ms = 5 # short\n')
    file.write_text(with_base_url(file, "https://data.example.org/"))
    settings = read_settings(file)
    assert (settings.title, settings.base_url) == ("Città", "https://data.example.org/")
    assert "# Ours." in file.read_text()
    assert "query_time_ms = 5 # short" in file.read_text()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_as_notepad_saves_it(file, encoding):
    file.write_bytes('title = "Città"\r\n'.encode(encoding))
    assert read_settings(file).title == "Città"


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b'titel = "x"', "There is no setting `titel`"),
        (b"[limits]\nquery_time_ms = 0", "limits.query_time_ms"),
        (b'[limits]\nquery_time_ms = "5"', '`limits.query_time_ms` cannot be "5".* is 10000'),
        (b'[site]\nlanguage = "EN"', '`site.language` cannot be "EN".* en, it and ro'),
        (b'[site]\ncolour = "red"', '`site.colour` cannot be "red".* such as `#7a1f2b`'),
        (b'[rules]\nseverity = {AACR-12 = "error"}', "`rules.severity` .* `warning` or `info`"),
        (b"[rules]\noff = [12]", r"`rules.off` cannot be \[12\].* Ids of rules"),
        (b"title = 2020-01-02", '`title` cannot be "2020-01-02"'),
        (b"[site]\ncolor = 1", "There is no setting `color` at `site`"),
        (b'[sparql]\nendpoint = "127.0.0.1:8890/sparql"', "`endpoint` must be an address"),
        (b'[sparql]\nendpoint = "http://127.0.0.1:88900/"', "`endpoint` must be an address"),
        (b'[sparql]\ngraph = "our graph"', "`graph` must be an IRI"),
        (b"title = x", "line 1.*'title = x'"),
        ('title =\xa0"x"'.encode(), "line 1.* ordinary spaces"),
        ("[private]\nadd_to_marc21 = [“59X”]".encode(), "line 2.* straight quotation marks"),
        (b'base_url = "ftp://example.org"', "no base URL"),
        (b'[private]\nmarc21 = ["59"]', "59"),
        (b'[private]\nadd_to_unimarc = ["59"]', "59"),
        (b'[private]\nadd_to_marc21 = "59X"', '`private.add_to_marc21` cannot be "59X"'),
        (b"[private]\nwithhold = []\n[private]", "line 3.* may appear only once"),
        (b"[private]\nwithhold = []\nwithhold = []\n", "line 3.* may appear only once"),
        (b'title = "Citt\xe0"', "UTF-8"),
    ],
)
def test_a_slip_is_named_with_its_file(file, content, named):
    file.write_bytes(content)
    with pytest.raises(CatalogueError, match=f"operum.toml: .*{named}"):
        read_settings(file)
