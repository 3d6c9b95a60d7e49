import re
from collections import defaultdict

import pytest

from operum.ontology.aspects import TERMS, TEXTS
from operum.ontology.codelists import code_list
from operum.store.index.reasons import Reason
from operum.web.language import LANGUAGES, po_files, translations
from operum.web.messages import messages, untranslated

pytestmark = pytest.mark.parametrize("tag", list(LANGUAGES)[1:])


@pytest.fixture(scope="module")
def found():
    return list(messages())


def entries(tag):
    for name, catalog in po_files(tag).items():
        for message in catalog:
            if message.id:
                yield name, message


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def test_every_message_is_translated(tag, found):
    assert {file.rpartition(".")[2] for *_, file in found} == {"py", "html"}
    assert [(one.locations[0][0], one.id) for one in untranslated(tag, found) if one.id] == []


def test_the_words_that_pages_take_from_other_layers_are_translated(tag):
    words = {("aspect", aspect.caption) for aspect in (*TERMS.values(), *TEXTS.values())}
    words |= {("reason", reason.value) for reason in Reason}
    links = code_list("relationship")
    words |= {("relationship", one.label) for one in links if tag not in one.labels}
    assert words - translations(tag).keys() == set()


def test_a_new_message_is_noticed_in_a_template_and_in_code(tag, tmp_path):
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates/a.html").write_text('{{ _("Search") }}{% trans %}Unheard{% endtrans %}')
    (tmp_path / "a.py").write_text('N_("Unseen"); ngettext("Search", "Searches", 2)')
    missing = untranslated(tag, list(messages(tmp_path)))
    assert {one.id for one in missing if one.id} == {"Unheard", "Unseen", ("Search", "Searches")}


def test_a_translation_keeps_the_placeholders_and_the_markup(tag):
    def slots(text):
        return set(re.findall(r"%\(\w+\)[a-z]|<[^>]*>", text))

    for name, message in entries(tag):
        english = [slots(text) for text in forms(message.id)]
        for text in filter(None, forms(message.string)):
            assert slots(text) in english, (name, text)


def test_no_two_files_translate_a_message_differently(tag):
    said = defaultdict(dict)
    for name, message in entries(tag):
        wording = tuple(filter(None, forms(message.string)))
        said[message.context, forms(message.id)[0]][wording] = name
    assert {english: files for english, files in said.items() if len(files) > 1} == {}
