import pytest

from operum.store.index.reasons import Doubt, Reason

VERGA = "=100  1\\$aVerga, Giovanni,$d1840-1922."
BOARD = "=110  2\\$aFerry Board."
VERDI = "=100  1\\$aVerdi, Giuseppe,$d1813-1901."
SCORE, FILM, SERIAL = (f"=LDR  00000n{kind} a2200000 a 4500" for kind in ("cm", "gm", "as"))


def title(text):
    return f"=245  10$a{text}"


def language(code):
    return f"=041  0\\$a{code}"


@pytest.mark.parametrize(
    "other",
    [
        "MASTRO DON GESUALDO.",
        "Il mastro-don Gesualdò",
        "Mastro-don Gesualdo :$bromanzo",
        "Mastro-don Gesualdo, a novel",
        "Mastro-don Gesualdo. Roman. In three volumes",
        "Giovanni Verga's Mastro-don Gesualdo",
        "Verga :$bMastro-don Gesualdo",
        "Mastro-don Gesualdo di Giovanni Verga",
        "Mastro-don Gesualdo, ovvero, La roba",
        "Mastro-don Gesualdo :$bla vita di un muratore siciliano",
    ],
)
def test_one_title_however_it_is_dressed(grouped, other):
    catalogue = grouped((VERGA, title("Mastro-don Gesualdo")), (VERGA, title(other)))
    assert catalogue.groups() == [[1, 2]]
    assert catalogue.rows[2].reason == Reason.TITLE


@pytest.mark.parametrize(
    ("author", "first", "second"),
    [
        (VERGA, "Poesie", "Poesie"),
        (VERGA, "Tutti i romanzi di Giovanni Verga", "Tutti i romanzi di Giovanni Verga"),
        (VERGA, "Storia del mare", "Storia del mare :$bAntichità"),
        (VERGA, "Storia del mare", "Storia del mare.$nVol. 2"),
        (VERGA, "Storia del mare :$bvolume 1", "Storia del mare :$bvolume 2"),
        (VERGA, "Storia del mare", "Storia del mare :$bestratti"),
        (BOARD, "Annual report", "Annual report"),
        (BOARD, "Annual report of the Ferry Board", "Annual report of the Ferry Board"),
        (BOARD, "Tide survey :$bNorth Haven", "Tide survey :$bSouth Haven"),
        (BOARD, "Tide survey, 1990", "Tide survey, 1991"),
        (BOARD, "Tide survey :$bzone A", "Tide survey :$bzone E"),
        ("=500  \\\\$aNo author.", "Blue water", "Blue water"),
        (f"{SCORE}\n{VERDI}", "Sonata in C", "Sonata in C"),
        (f"{SCORE}\n{VERDI}", "25 Arias", "25 Arias"),
    ],
)
def test_titles_that_do_not_show_one_work(grouped, author, first, second):
    assert grouped((author, title(first)), (author, title(second))).groups() == [[1], [2]]


def test_a_long_title_needs_no_author_but_two_editors_make_two_works(grouped):
    long = title("Introduction to modern tidal power engineering")
    assert grouped(long, long).groups() == [[1, 2]]
    assert grouped((long, "=700  1\\$aRay, A."), (long, "=700  1\\$aFox, B.")).groups() == [
        [1],
        [2],
    ]


def test_numbers_in_a_series_tell_reports_apart_and_a_shared_number_joins_them(grouped):
    def report(number, words="Tide survey"):
        return BOARD, title(words), f"=088  \\\\$aFB-{number}"

    catalogue = grouped(report(1), report(2), report(2, "Tide survey :$bfinal results"))
    assert catalogue.groups() == [[1], [2, 3]]
    volumes = [(BOARD, title("Tide survey"), f"=490  0\\$aPapers ;$v{n}") for n in (7, 8)]
    assert grouped(*volumes).groups() == [[1], [2]]


def test_volumes_under_the_uniform_title_of_a_census_are_parts_of_it(grouped):
    census = "=130  0\\$aCensus of boats (1990)"
    catalogue = grouped(
        (census, title("1990 census of boats :$bNorth Haven")),
        (census, title("1990 census of boats.$pSouth Haven")),
        (census, title("1990 census of boats :$bEast Haven")),
        (census, title("Census of boats, 1990")),
    )
    assert catalogue.groups() == [[1], [2], [3], [4]]
    assert catalogue.placements[2].derived == [(0, "part-of", catalogue.rows[4].work)]


def test_one_record_that_gives_the_original_title_places_the_others(grouped):
    french = VERGA, language("fre"), title("Les vaincus de la mer")
    catalogue = grouped(
        (VERGA, language("ita"), title("I Malavoglia")),
        (*french, "=500  \\\\$aTraduction de : I Malavoglia."),
        french,
        french,
        (VERGA, title("The house by the medlar tree"), "=765  0\\$tMalavoglia"),
    )
    assert catalogue.groups() == [[1, 2, 3, 4, 5]]
    assert [catalogue.rows[n].reason for n in (2, 3)] == [Reason.ORIGINAL_TITLE, Reason.LEARNT]


@pytest.mark.parametrize(
    "bad",
    [
        ("=240  10$aEva", title("Tigre reale")),
        ("=240  10$aTigre reale$0(XX-Op)1", title("Tigre reale")),
        (title("Tigre reale"), "=776  08$w1"),
        (title("Tigre reale"), "=775  08$w1"),
        (title("Tigre reale"), "=765  0\\$tEva", "=765  0\\$tTigre reale"),
    ],
)
@pytest.mark.parametrize("heading", ["=240  10$aTigre reale", "=500  \\\\$aNone."])
def test_one_bad_record_chains_no_two_works(grouped, bad, heading):
    eva = VERGA, "=240  10$aEva$0(XX-Op)1", title("Eva")
    tigre = VERGA, heading, title("Tigre reale")
    catalogue = grouped(eva, eva, tigre, tigre, (VERGA, *bad))
    works = [catalogue.rows[n].work for n in (1, 2, 3, 4)]
    assert works[0] == works[1] != works[2] == works[3]


def test_a_link_joins_print_and_online_but_not_the_volumes_of_a_set(grouped):
    linked = (SERIAL, title("Tides")), (SERIAL, title("Tide news"), "=776  08$w1")
    assert grouped(*linked).rows[2].reason == Reason.LINKED
    volumes = [(BOARD, title(f"Tide survey.$nPart {n}"), "=776  08$w3") for n in (1, 2)]
    assert grouped(*volumes, (BOARD, title("Tide survey"))).groups() == [[1], [2], [3]]


@pytest.mark.parametrize(
    "derived",
    [
        (VERGA, title("Nedda /$cGiovanni Verga ; riduzione di Ada Neri.")),
        (VERGA, "=240  10$aNedda.$lEnglish", title("Nedda's tale /$cretold by Tom Lowe.")),
        (VERGA, title("Nedda"), "=490  0\\$aHarbour readers ;$vlevel 2"),
        (VERGA, title("Nedda :$bguida alla lettura")),
        (FILM, VERGA, title("Nedda")),
        (FILM, VERGA, "=240  10$aNedda", title("Nedda")),
        (FILM, title("Nedda"), "=700  1\\$aVerga, Giovanni,$d1840-1922.$tNedda."),
    ],
)
def test_an_adaptation_is_a_work_of_its_own_and_linked_to_its_source(grouped, derived):
    catalogue = grouped((VERGA, "=240  10$aNedda", title("Nedda")), derived)
    assert catalogue.groups() == [[1], [2]]
    assert catalogue.placements[2].derived == [(0, "based-on", catalogue.rows[1].work)]


def test_a_retelling_is_one_work_under_its_author_or_its_adapter(grouped):
    retold = title("Nedda /$cGiovanni Verga ; retold by Tom Lowe.")
    assert grouped((VERGA, retold), ("=100  1\\$aLowe, Tom.", retold)).groups() == [[1, 2]]


def test_a_libretto_and_excerpts_are_not_the_opera_but_a_filmed_performance_is(grouped):
    heading = "=240  10$aAida"
    catalogue = grouped(
        (SCORE, VERDI, heading, title("Aida")),
        (FILM, VERDI, heading, title("Aida")),
        (VERDI, "=240  10$aAida.$sLibretto", title("Aida")),
        (SCORE, VERDI, "=240  10$aAida.$kSelections", title("Aida")),
        (SCORE, VERDI, heading, title("Marche d'Aida")),
        (SCORE, VERDI, title("Aida :$bhighlights")),
        (VERDI, title("Aida :$bopera in quattro atti")),
    )
    assert catalogue.groups() == [[1, 2], [3], [4], [5], [6], [7]]
    links = [catalogue.placements[n].derived for n in (3, 4, 5, 6)]
    assert links == [[(0, how, catalogue.rows[1].work)] for how in ("based-on", *["part-of"] * 3)]


@pytest.mark.parametrize(
    ("heading", "page", "is_piece"),
    [
        ("Il trovatore", "Scène et air du Trovatore", True),
        ("Il trovatore", "The celebrated chorus from Il trovatore", True),
        ("Il trovatore", "Aria Il balen, per canto e pianoforte, dell'opera Il trovatore", True),
        ("Il trovatore", "From Il trovatore, an air", True),
        ("La forza del destino", "Ouverture de La force du destin", True),
        ("I vespri siciliani", "Ouverture et airs des Vêpres siciliennes", True),
        ("Il trovatore", "Le trouvère", False),
        ("Il trovatore", "Il trovatore, with the overture of the Paris version", False),
        ("Suona la tromba", "Marche des patriotes", False),
        ("Non ti accostare all'urna", "Romanza di Vittorelli", False),
        ("To the moon", "Romance, To the moon", False),
    ],
)
def test_a_piece_under_its_operas_uniform_title_is_a_part_of_it(grouped, heading, page, is_piece):
    whole = (SCORE, VERDI, f"=240  10$a{heading}")
    catalogue = grouped((*whole, title(heading)), (*whole, title(page)))
    assert catalogue.groups() == ([[1], [2]] if is_piece else [[1, 2]])
    assert catalogue.placements[2].derived == [(0, "part-of", catalogue.rows[1].work)] * is_piece


def test_a_volume_of_titles_links_to_each_work(grouped):
    catalogue = grouped(*((VERGA, title(words)) for words in ("Eva", "Nedda", "Eva ;$bNedda")))
    assert catalogue.groups() == [[1], [2], [3]]
    assert catalogue.placements[3].works[1:] == [catalogue.rows[1].work, catalogue.rows[2].work]


def sbn_music(number, heading, name):
    return (
        "=LDR  00000ncm0 2200000   450 ",
        f"=001  IT\\ICCU\\MUS\\000000{number}",
        "=100  \\\\$a20200101d1990    ||||0itac50      ba",
        "=200  1\\$aMusica",
        f"=500  10$a{heading}$3IT\\ICCU\\CMP\\000000{number}",
        f"=700  \\1$a{name}$3IT\\ICCU\\CFIV\\000001",
    )


@pytest.mark.parametrize(
    ("aacr2", "rism", "sbn", "other"),
    [
        (
            "Sonatas,$mpiano,$nno. 14, op. 27, no. 2,$rC♯ minor",
            "Sonatas$mpf$nop. 27/2$rc|x",
            "Sonate, pianoforte, op. 27 n. 2, do diesis minore",
            "Sonatas,$mpiano,$nno. 13, op. 27, no. 1,$rE♭ major",
        ),
        (
            "Quartets,$mstrings,$nK. 387,$rG major",
            "Quartets$m2 vl, vla, vlc$nKV 387$rG",
            "Quartetti, archi, KV 387, sol maggiore",
            "Quartets,$mstrings,$nK. 387,$rG major.$pAndante cantabile",
        ),
        (
            "Symphonies,$nno. 5, op. 67,$rC minor",
            "Symphonies$morch$nop. 67$rc",
            "Sinfonie, orchestra, n. 5, op. 67, do minore",
            "Symphonies,$nno. 5, op. 67,$rC minor.$kSelections",
        ),
    ],
)
def test_a_composition_is_one_work_under_three_rule_books(grouped, aacr2, rism, sbn, other):
    name = "=100  1\\$aKlang, Otto,$d1770-1827"
    catalogue = grouped(
        (SCORE, name, f"=240  10$a{aacr2}", title("Music")),
        (SCORE, "=003  DE-633", f"{name}$0pe1", f"=240  10$a{rism}"),
        sbn_music(1, sbn, "Klang, Otto"),
        (SCORE, name, f"=240  10$a{other}", title("Music")),
    )
    assert catalogue.groups() == [[1, 2, 3], [4]]
    assert catalogue.rows[3].reason == Reason.COMPOSITION


def address(number, site="https://there.example/", heading="Verga"):
    relator = "http://id.loc.gov/ontologies/bibframe/expressionOf"
    return f"=758  \\\\$4{relator}$a{heading}$1{site}work/{number:016x}"


def test_another_site_s_addresses_give_its_merges_and_its_splits(grouped):
    catalogue = grouped(
        (VERGA, title("Eva"), address(1)),
        (VERGA, title("Eva"), address(2)),
        (VERGA, title("Poesie"), address(2)),
        (VERGA, title("Nedda"), address(3)),
        (VERGA, title("Due storie"), address(4), address(1, heading="Eva"), address(3)),
    )
    assert catalogue.groups() == [[1], [2, 3], [4], [5]]
    assert catalogue.placements[5].works[1:] == [catalogue.rows[1].work, catalogue.rows[4].work]


def test_our_own_address_in_758_is_no_evidence(grouped):
    ours = address(1, "https://here.example/")
    assert grouped((VERGA, title("Eva"), ours), (VERGA, title("Nedda"), ours)).groups() == [
        [1],
        [2],
    ]


def test_a_number_that_many_authors_share_names_no_work(grouped):
    records = [
        f"=LDR  00000nam0 2200000   450 \n=200  1\\$a{words}\n=500  10$37\n=700  \\1$a{name}"
        for words, name in [("Alba", "Neri"), ("Sera", "Rossi"), ("Notte", "Bianchi")]
    ]
    assert grouped(*records).groups() == [[1], [2], [3]]


def test_near_misses_are_offered(grouped):
    catalogue = grouped(
        *[(VERGA, title("Storia di una capinera"))] * 2,
        (VERGA, title("Storia di una capinere")),
        (VERGA, title("Storia di una capinera :$bLettere")),
        ("=100  1\\$aVerga, Giovanni.", title("Eva")),
    )
    work = {number: row.work for number, row in catalogue.rows.items()}
    assert {(m.first, m.second, m.reason) for m in catalogue.near_misses} == {
        (work[1], work[3], Doubt.SPELLING),
        (work[1], work[4], Doubt.SUBTITLE),
        (catalogue.placements[1].names[0], catalogue.placements[5].names[0], Doubt.DATES),
    }


def test_a_translator_counts_whether_an_entry_or_the_title_page_names_her(grouped):
    def by(name, *more):
        return VERGA, language("eng"), title(f"Eva /$ctranslated by {name}."), *more

    entry = "=700  1\\$aReed, Ann,$etranslator."
    catalogue = grouped(by("Ann Reed", entry), by("A. Reed"), by("Tom Lowe"))
    assert catalogue.groups("expression") == [[1, 2], [3]]


def test_each_performance_is_an_expression(grouped):
    def played(who, year):
        disc = "=LDR  00000njm a2200000 a 4500"
        heading = "=240  10$aAida", title("Aida")
        return disc, VERDI, *heading, f"=518  \\\\$aRecorded in {year}.", f"=700  1\\$a{who}"

    catalogue = grouped(
        *[played("Neri, Ada", 1955)] * 2, played("Neri, Ada", 1970), played("Fox", 1955)
    )
    assert catalogue.groups() == [[1, 2, 3, 4]]
    assert catalogue.groups("expression") == [[1, 2], [3], [4]]
