import gzip
import textwrap
from itertools import count

import pytest

from operum.loader.load import Options, load
from operum.loader.read.decoding import Flags
from operum.ontology.terms import PREFIXES
from operum.store.catalogue import Catalogue

BOOK = "=LDR  00000nam a2200000 a 4500"


class Library:
    """A real catalogue, loaded from records that a test writes out."""

    def __init__(self, folder):
        self.catalogue = Catalogue(folder / "catalogue")
        self._files = (folder / f"export-{number}.mrk" for number in count(1))

    def file(self, *records):
        """A record with no leader of its own is a MARC 21 book."""
        texts = [textwrap.dedent(record).strip() for record in records]
        file = next(self._files)
        file.write_text(
            "\n\n".join(text if "=LDR" in text else f"{BOOK}\n{text}" for text in texts) + "\n",
            encoding="utf-8",
        )
        return str(file)

    def load(self, *records, source="local", dialect=None, **options):
        files = [self.file(*records)] if records else []
        return load(files, self.catalogue, Options(flags=Flags(source, dialect=dialect), **options))

    def select(self, where):
        """Returns the sorted values of ?x."""
        solutions = self.catalogue.snapshot().graph.query(
            f"SELECT DISTINCT ?x WHERE {{ {where} }}", prefixes=PREFIXES
        )
        return sorted(solution["x"].value for solution in solutions)

    def titles(self):
        return self.select("?m a bf:Instance ; rdfs:label ?x")

    def placings(self):
        """Returns where each record's main work was placed."""
        return {row.record: row for row, _ in reversed(list(self.catalogue.snapshot().placings()))}

    def groups(self, level="work"):
        groups = {}
        for record, row in sorted(self.placings().items()):
            groups.setdefault(getattr(row, level), []).append(record)
        return sorted(groups.values())

    def findings(self):
        return list(self.catalogue.snapshot().findings())

    def dump(self):
        folder = self.catalogue.snapshot().folder
        return gzip.decompress((folder / "dumps" / "catalogue.nt.gz").read_bytes())


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path)


@pytest.fixture(scope="session")
def new_library(tmp_path_factory):
    return lambda: Library(tmp_path_factory.mktemp("library"))


@pytest.fixture(scope="session")
def sample(sample_catalogue, new_library):
    library = new_library()
    library.catalogue = sample_catalogue
    return library
