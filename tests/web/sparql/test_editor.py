from urllib.parse import urldefrag, urlencode


def test_the_editor_is_served_from_this_site(sample):
    page = sample.get("/sparql", Accept="text/html")
    scripts = page.find("//script[@defer]/@src")
    assert "/editor/ace.js" in scripts
    assert {(one.status, one.type) for one in map(sample.get, scripts)} == {
        (200, "text/javascript")
    }
    assert {"bf:Hub", "op:incipit"} < {*sample.get(page.find("//@data-terms")[0]).json()}
    assert sample.get("/editor/mode-php.js").status == 404


def test_a_query_is_shared_as_a_link_without_javascript(sample):
    query = 'SELECT ("</textarea> & #é" AS ?text) {}'
    page = sample.get("/sparql?" + urlencode({"query": query}), Accept="text/html")
    shared = sample.get(urldefrag(page.find("//a[@id='share']/@href")[0]).url, Accept="text/html")
    assert shared.texts("//textarea") == [query]
    assert shared.texts("//td") == ["</textarea> & #é"]
