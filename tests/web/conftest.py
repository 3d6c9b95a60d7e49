"""Gives the tests a client for real servers on loopback, and small catalogues to serve."""

import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from lxml import html

from operum.loader.load import Options, load
from operum.store.catalogue import Catalogue


class Reply:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()
        self.type = self.headers.get_content_type()

    def json(self):
        return json.loads(self.body)

    def find(self, xpath):
        return html.fromstring(self.body.decode()).xpath(xpath)

    def texts(self, xpath):
        return [" ".join(element.text_content().split()) for element in self.find(xpath)]

    def fact(self, caption):
        return self.texts(f"//main//dt[.='{caption}']/../dd")

    def rows(self, section):
        return self.texts(f"//section[@id='{section}']//li/div/*[1]")


class Client:
    """Sends requests to one server, and follows no redirect."""

    def __init__(self, url):
        self.url = url

    def get(self, target, method="GET", **headers):
        connection = HTTPConnection(urlsplit(self.url).netloc, timeout=30)
        try:
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            connection.request(method, target, headers=named)
            return Reply(connection.getresponse())
        finally:
            connection.close()

    def edition(self, number):
        return self.get(f"/record/local/{number}").headers["Location"]

    def work(self, number):
        return self.get(self.edition(number)).find("//dt[.='Work']/../dd/a/@href")[0]

    def follow(self, page, words):
        return self.get(page.find(f"//main//a[starts-with(., '{words}')]/@href")[0])


@pytest.fixture(scope="session")
def sample(serve, sample_catalogue):
    return Client(serve(sample_catalogue))


@pytest.fixture(scope="session")
def publish(tmp_path_factory):
    """Loads books, each given as its MarcEdit lines, into the given catalogue or a new one."""

    def run(books, catalogue=None, **options):
        folder = tmp_path_factory.mktemp("books")
        leader = "=LDR  00000nam a2200000 a 4500\n"
        text = "\n\n".join(book if book.startswith("=LDR") else leader + book for book in books)
        (folder / "books.mrk").write_text(text + "\n", encoding="utf-8")
        catalogue = catalogue or Catalogue(folder / "catalogue")
        load([str(folder / "books.mrk")], catalogue, Options(workers=1, **options))
        return catalogue

    return run


@pytest.fixture(scope="session")
def visit(serve):
    return lambda catalogue: Client(serve(catalogue))
