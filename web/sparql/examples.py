"""Lists the example queries of the SPARQL page. Each has an answer in the sample catalogue.

Oxigraph joins with one look-up for each row, which is about 30 times slower than a scan. So a query
that covers every work first narrows its rows in a subquery, where it sorts only by numbers. It
fetches the text afterwards.
"""

from textwrap import dedent

from msgspec import Struct

from operum.web.language import N_


class ExampleQuery(Struct, frozen=True):
    title: str
    text: str


_QUERIES = {
    N_("Works with the most editions"): """
        SELECT ?work ?heading ?editions
        WHERE {
          # Count first, and look up only the twenty headings.
          { SELECT ?work (COUNT(DISTINCT ?edition) AS ?editions)
            WHERE {
              { SELECT ?work ?expression { ?work bf:hasExpression ?expression } }
              { SELECT ?expression ?edition { ?expression bf:hasInstance ?edition } }
            }
            GROUP BY ?work
            ORDER BY DESC(?editions)
            LIMIT 20 }
          ?work bflc:aap ?heading .
        }
        ORDER BY DESC(?editions) ?heading
    """,
    N_("Who translated what, and into which language"): """
        SELECT ?work ?title ?language ?translator
        WHERE {
          ?contribution bf:role <http://id.loc.gov/vocabulary/relators/trl> ;
                        bf:agent/rdfs:label ?translator ;
                        bf:contributionOf ?expression .
          ?expression bf:language/rdfs:label ?language ;
                      bf:expressionOf ?work .
          ?work rdfs:label ?title .
        }
        ORDER BY ?title ?language
        LIMIT 100
    """,
    N_("Works held in more than one language"): """
        SELECT ?work ?heading (GROUP_CONCAT(DISTINCT ?language; SEPARATOR=", ") AS ?languages)
        WHERE {
          { SELECT ?work { ?work bf:hasExpression ?expression }
            GROUP BY ?work
            HAVING (COUNT(*) > 1) }
          ?work bflc:aap ?heading ;
                bf:hasExpression/bf:language/rdfs:label ?language .
        }
        GROUP BY ?work ?heading
        HAVING (COUNT(DISTINCT ?language) > 1)
        ORDER BY ?heading
        LIMIT 100
    """,
    N_("Editions from 1800 to 1850"): """
        SELECT ?edition ?year ?title ?imprint
        WHERE {
          { SELECT ?edition ?year
            WHERE {
              ?edition op:earliestYear ?year ;
                       op:latestYear ?latest .
              FILTER (?year >= 1800 && ?year <= 1850 && ?latest <= 1850)
            }
            ORDER BY ?year
            LIMIT 100 }
          ?edition rdfs:label ?title .
          OPTIONAL { ?edition bf:publicationStatement ?imprint }
        }
        ORDER BY ?year
    """,
    N_("Editions by decade"): """
        SELECT ?decade (COUNT(*) AS ?editions)
        WHERE {
          ?edition op:earliestYear ?year .
          BIND (xsd:integer(FLOOR(?year / 10)) * 10 AS ?decade)
        }
        GROUP BY ?decade
        ORDER BY ?decade
    """,
    N_("Works based on other works, in IFLA LRM's terms"): """
        SELECT ?work ?title ?basedOn
        WHERE {
          ?work lrmer:R22 ?source ;  # is a transformation of
                rdfs:label ?title .
          ?source rdfs:label ?basedOn .
        }
        ORDER BY ?basedOn
        LIMIT 100
    """,
    N_("Works and their parts"): """
        SELECT ?whole ?title ?part
        WHERE {
          { SELECT ?whole ?work
            WHERE {
              ?whole bf:hasPart ?work .
              FILTER (CONTAINS(STR(?whole), "/work/"))
            }
            LIMIT 100 }
          ?whole rdfs:label ?title .
          ?work rdfs:label ?part .
        }
        ORDER BY ?title ?part
    """,
    N_("Music in a minor key"): """
        SELECT ?work ?heading ?key
        WHERE {
          ?work op:key/rdfs:label ?key ;
                bflc:aap ?heading .
          FILTER (CONTAINS(?key, "minor"))
        }
        ORDER BY ?key ?heading
        LIMIT 100
    """,
    N_("Musical incipits, and where the manuscripts are"): """
        SELECT ?manuscript ?title ?location ?clef ?notes
        WHERE {
          ?manuscript a op:Manuscript ;
                      rdfs:label ?title ;
                      bf:instanceOf/op:incipit ?incipit .
          ?incipit op:clef ?clef ;
                   op:plaineAndEasie ?notes .
          OPTIONAL { ?manuscript bf:hasItem/rdfs:label ?location }
        }
        LIMIT 100
    """,
    N_("Former owners and their copies"): """
        SELECT ?owner ?copy ?title ?location
        WHERE {
          ?contribution bf:role <http://id.loc.gov/vocabulary/relators/fmo> ;
                        bf:agent/rdfs:label ?owner ;
                        bf:contributionOf ?copy .
          ?copy rdfs:label ?location ;
                bf:itemOf/rdfs:label ?title .
        }
        ORDER BY ?owner
        LIMIT 100
    """,
    N_("People, with their identifiers elsewhere"): """
        SELECT ?person ?name ?sameAs
        WHERE {
          ?person a bf:Person ;
                  rdfs:label ?name ;
                  owl:sameAs ?sameAs .
        }
        LIMIT 100
    """,
    N_("Titles and creators as a Dublin Core graph"): """
        CONSTRUCT { ?work dcterms:title ?title ; dcterms:creator ?name }
        WHERE {
          ?work lrmer:R5/rdfs:label ?name ;  # was created by
                rdfs:label ?title .
        }
        LIMIT 100
    """,
}

EXAMPLES = [ExampleQuery(title, dedent(text).strip()) for title, text in _QUERIES.items()]
