import re

import pytest

from operum.store.catalogue import Catalogue
from operum.web.app import create_app
from operum.web.readers.theme import DARK_PANEL, LIGHT_PANEL, contrast

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'


@pytest.fixture(scope="module")
def library(publish, visit, tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    (folder / "operum.toml").write_text(
        'title = "Cats & Co"\n[site]\nlogo = "logo.svg"\ncolour = "#ffee00"\nlanguage = "ro"\n'
        "cataloguers_pages = false\n"
    )
    (folder / "logo.svg").write_text(LOGO)
    (folder / "templates").mkdir()
    (folder / "templates/base.html").write_text(
        '{% extends "operum/base.html" %}'
        "{% block footer %}<footer>Open daily</footer>{% endblock %}"
    )
    return visit(publish(["=001  a\n=245  00$aCats"], Catalogue(folder)))


def test_a_library_has_its_own_name_logo_language_and_template(library):
    page = library.get(library.edition("a"))
    assert page.texts("//title | //a[@class='name']") == ["Cats · Cats & Co", "Cats & Co"]
    assert library.get(page.find("//header//img/@src")[0]).body.decode() == LOGO
    assert page.find("/html/@lang") == ["ro"]
    assert page.texts("//footer") == ["Open daily"]


def test_a_librarys_template_may_use_the_names_of_the_first_release(publish, tmp_path):
    (tmp_path / "templates/entity").mkdir(parents=True)
    (tmp_path / "templates/entity/work.html").write_text(
        "{% for one in editions.shelf(node) %}"
        "{% set edition = node.reader.glance(one.edition.path) %}"
        "{% set version = editions.gathered(node.reader.entity(one.version.path), one.version) %}"
        "{{ edition.label }}: {{ Attribution(edition).said_of(version).aspects.Summary[0].text }}"
        "{% endfor %}"
    )
    catalogue = publish(
        ["=001  a\n=245  00$aCats\n=520  \\\\$aAll about cats."], Catalogue(tmp_path)
    )
    [work] = catalogue.snapshot().largest_works(1)
    assert create_app(catalogue).test_client().get(f"/{work.path}").text == "Cats: All about cats."


def test_the_cataloguers_pages_are_offered_only_if_they_are_on(library, sample):
    assert sample.get("/").find("//a[@href='/quality']")
    assert not library.get("/").find("//a[@href='/quality']")


@pytest.fixture(scope="module")
def client_with(publish):
    catalogue = publish(["=001  a\n=245  00$aCats"])

    def client(setting):
        catalogue.settings_file.write_text(f"[site]\n{setting}\n")
        return create_app(catalogue).test_client()

    client.folder = catalogue.folder
    return client


def test_contrast_is_wcags():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert contrast("#767676", "#ffffff") == pytest.approx(4.54, abs=0.01)


@pytest.mark.parametrize("colour", ["#ffffff", "#000000", "#ffee00", "#0000FF", "#777777"])
def test_any_colour_is_legible_in_light_and_dark(client_with, colour):
    client = client_with(f'colour = "{colour}"')
    brand, ink, light, dark = re.findall(r"#\w{6}", client.get("/theme/colours.css").text)
    panels = re.findall(r"--panel: (#\w{6})", client.get("/static/site.css").text)
    assert (brand, panels) == (colour, [LIGHT_PANEL, DARK_PANEL])
    assert min(map(contrast, (brand, light, dark), (ink, *panels))) >= 4.5


@pytest.mark.parametrize("logo", ["catalogue.sqlite", "missing.png", ""])
def test_only_an_image_is_served_as_the_logo(client_with, logo):
    assert client_with(f'logo = "{logo}"').get("/theme/logo").status_code == 404


def test_a_faulty_template_is_named_in_the_log(client_with, caplog):
    base = client_with.folder / "templates/base.html"
    base.parent.mkdir()
    base.write_text("<p>\n{% if %}")
    try:
        reply = client_with("").get("/")
    finally:
        base.unlink()
    assert (reply.status_code, "<h1>Internal Server Error" in reply.text) == (500, True)
    assert f"{base}, line 2" in caplog.text
