from operum.headings import Style
from operum.loader.describe.recorded import HeadingUse


def labels(found):
    return [work.titles[0].label for work in found.works]


def test_a_translation_is_an_expression_of_the_work_in_its_uniform_title(
    sbn, said, credited, numbers
):
    (work,) = sbn(r"""
        =101  1\$aita$cfre
        =200  1\$a<<I >>miserabili$fVictor Hugo
        =500  10$a<<Les >>misérables.$3IT{bsol}ICCU{bsol}OPE{bsol}0000009$9OPEV000001
        =700  \1$aHugo$b, Victor$3OPEV000001$4070
    """).works
    assert (work.titles[0].label, work.titles[0].nonfiling) == ("Les misérables", 4)
    assert (work.heading.use, work.heading.style) == (HeadingUse.MAIN, Style.SBN_WORKS)
    assert numbers(work) == [("sbn", "OPE0000009")]
    assert credited(work) == [("Hugo, Victor", "aut")]
    assert (said(work, "original language"), said(work.expression, "language")) == (
        ["fre"],
        ["ita"],
    )


def test_a_uniform_title_with_only_a_number_keeps_its_heading(sbn, numbers):
    (work,) = sbn("=200  1\\$aAmleto\n=500  \\\\$3OPE0000009").works
    assert (work.titles[0].label, work.heading.parts.title) == ("Amleto", "")
    assert numbers(work) == [("sbn", "OPE0000009")]


def test_the_works_author_may_be_a_secondary_name_of_the_record(sbn):
    work = sbn(r"""
        =500  11$aOdyssea$9Homerus
        =702  \0$aHomerus$3OPEV000005
    """).works[0]
    (author,) = work.contributions
    assert (author.primary, author.agent.identifiers[0].value) == (True, "OPEV000005")


def test_a_statement_of_responsibility_left_in_a_work_title_is_no_part_of_it(sbn):
    assert labels(sbn(r"=500  10$xGER$a<<Die >>Räuber$fFriedrich Schiller.")) == ["Die Räuber"]


def test_each_of_several_works_has_its_own_author_number_and_music(sbn, credited, numbers, said):
    found = sbn(
        r"""
        =101  0\$aita
        =200  1\$aCavalleria rusticana$fMascagni$cPagliacci$fLeoncavallo
        =500  10$aCavalleria rusticana$3OPE0000011$9OPEV000001
        =500  10$aPagliacci$3OPE0000012$9OPEV000002
        =700  \1$aMascagni$b, Pietro$3OPEV000001$4230
        =701  \1$aLeoncavallo$b, Ruggero$3OPEV000002$4230
        =929  \\$d1892$zOPE0000012
        =929  \\$d1890$zOPE0000011
        """,
        type="cm0",
    )
    first, second = found.works
    assert found.manifestation.titles[0].label == "Cavalleria rusticana. Pagliacci"
    assert [credited(first), credited(second)] == [
        [("Mascagni, Pietro", "cmp")],
        [("Leoncavallo, Ruggero", "cmp")],
    ]
    assert [numbers(first), numbers(second)] == [[("sbn", "OPE0000011")], [("sbn", "OPE0000012")]]
    assert [said(work, "date of work") for work in found.works] == [["1890"], ["1892"]]
    assert [work.heading.use for work in found.works] == [HeadingUse.MAIN, HeadingUse.CONTAINED]
    assert said(second.expression, "language") + said(second.expression, "content") == [
        "ita",
        "ntm",
    ]


def test_the_subjects_of_a_volume_of_several_works_stay_with_the_volume(sbn):
    found = sbn(r"""
        =200  1\$aCavour$aMazzini$fAda Neri
        =500  10$aCavour$3OPE0000011$9OPEV000001
        =500  10$aMazzini$3OPE0000012$9OPEV000001
        =606  \\$aMazzini, Giuseppe
        =700  \1$aNeri$b, Ada$3OPEV000001
    """)
    assert labels(found) == ["Cavour", "Mazzini", "Cavour ; Mazzini"]
    assert [len(work.subjects) for work in found.works] == [0, 0, 1]


def test_an_anthology_is_not_taken_for_its_first_story(sbn, credited):
    found = sbn(r"""
        =200  1\$aRacconti di mare
        =423  \1$12001 $aTifone$1700 1$aConrad$b, Joseph$3OPEV000001
        =500  11$aTyphoon$3OPE0000011$9OPEV000001
        =500  11$aBenito Cereno$3OPE0000012$9OPEV000002
    """)
    assert labels(found) == ["Racconti di mare", "Typhoon", "Benito Cereno"]
    assert [credited(work) for work in found.works] == [[], [("Conrad, Joseph",)], []]


def test_nor_is_one_whose_export_gives_no_authors(sbn):
    found = sbn(r"""
        =200  1\$aRacconti di mare
        =500  11$aTyphoon
        =500  11$aBenito Cereno
    """)
    assert labels(found) == ["Racconti di mare", "Typhoon", "Benito Cereno"]


def test_titles_gathered_without_a_uniform_title_are_works_too(unimarc, credited):
    found = unimarc(r"""
        =200  1\$aSaul$aMirra$fAlfieri$cAdelchi$fManzoni
        =700  \1$aAlfieri$bVittorio
    """)
    assert labels(found) == ["Saul", "Mirra", "Adelchi"]
    alfieri = [("Alfieri, Vittorio",)]
    assert [credited(work) for work in found.works] == [alfieri, alfieri, []]


def test_a_part_of_a_bilingual_volume_has_no_sure_language(unimarc, said):
    found = unimarc("=101  2\\$aita$alat\n=200  1\\$aOdi$aSatire")
    assert said(found.works[1].expression, "language") == []


def test_a_french_music_title_in_subfields(bnf, numbers, said):
    (work,) = bnf(
        r"=500  10$313900001$aQuatuors$rCordes$sKV 387$uSol majeur$wArr. pour piano", type="cm "
    ).works
    assert numbers(work) == [("thematic", "KV 387"), ("bnf", "13900001")]
    assert (said(work, "key of work"), work.expression.arranged) == (["g-major"], True)


def test_an_excerpt_does_not_bear_the_number_of_its_whole(bnf, numbers):
    (work,) = bnf(r"=500  10$313900001$aLes |Indes galantes$wExtrait ; réduction").works
    (whole,) = work.relations
    assert (work.heading.parts.selections, numbers(work)) == (True, [])
    assert (whole.relationship, whole.entity.titles[0].label) == ("part-of", "Les Indes galantes")
    assert numbers(whole.entity) == [("bnf", "13900001")]


def test_the_pieces_of_a_bnf_collection_keep_what_is_said_of_each(bnf, credited):
    found = bnf(r"""
        =200  1\$aRecueil d'airs
        =464  \1$9a001000$tHymne . Par Gossec
        =500  10$9a001000$313900002$aHymne à la liberté
        =701  \|$9a001000$aGossec$4230
        =036  \\$9a002000$a1$b1$c1$tPlaisir d'amour
        =464  \1$9a002000$tRomance . Par Martini
        =701  \|$9a002000$aMartini$4230
        =464  \1$9a003000$tMarche
    """)
    assert labels(found) == ["Recueil d'airs", "Hymne à la liberté", "Romance"]
    assert [credited(work) for work in found.works] == [
        [],
        [("Gossec", "cmp")],
        [("Martini", "cmp")],
    ]
    assert [len(work.expression.incipits) for work in found.works] == [0, 0, 1]
    assert len(found.manifestation.relations) == 3


def test_an_expressions_access_point_numbers_the_expression(unimarc, numbers, credited):
    (work,) = unimarc(r"""
        =200  1\$aLes hauts de Hurlevent
        =576  11$aBrontë, Emily (1818-1848)$tWuthering Heights
        =577  11$3E7$aBrontë, Emily (1818-1848)$tWuthering Heights$mFrançais$wDelebecque
    """).works
    assert (work.titles[0].label, numbers(work)) == ("Wuthering Heights", [])
    assert credited(work) == [("Brontë, Emily, 1818-1848",)]
    assert (numbers(work.expression), work.expression.version) == ([("local", "E7")], "Delebecque")


def test_a_work_and_its_expression_both_cited_give_both_numbers(unimarc, numbers):
    (work,) = unimarc(r"""
        =506  1\$3W1$aNosferatu$cfilm$d1922
        =507  1\$3E1$aNosferatu$cfilm$d1922$mFrançais
    """).works
    assert work.titles[0].label == "Nosferatu (film : 1922)"
    assert (numbers(work), numbers(work.expression)) == ([("local", "W1")], [("local", "E1")])


def test_a_name_and_title_in_embedded_fields(sbn, numbers, credited):
    (work,) = sbn(r"""
        =576  \\$1001OPE0000009$1700 1$aVerga$b, Giovanni$3OPEV000001$15061 $aEva
        =700  \1$aVerga$b, Giovanni$3OPEV000001$4070
    """).works
    assert (work.titles[0].label, numbers(work)) == ("Eva", [("sbn", "OPE0000009")])
    assert credited(work) == [("Verga, Giovanni", "aut")]


def test_a_name_and_title_under_the_tag_for_a_title_alone(unimarc, credited):
    (work,) = unimarc(r"=507  1\$aStoker, Bram (1847-1912)$tDracula$mFrançais").works
    assert (work.titles[0].label, credited(work)) == ("Dracula", [("Stoker, Bram, 1847-1912",)])


def test_a_film_comes_before_its_extras(unimarc):
    found = unimarc(r"""
        =200  1\$aNosferatu le vampire
        =507  0\$aMurnau au travail$cfilm
        =507  1\$aNosferatu$cfilm
    """)
    assert labels(found) == ["Nosferatu (film)", "Murnau au travail (film)"]


def test_a_class_number_alone_does_not_make_the_volume_a_further_work(sbn):
    found = sbn(r"""
        =200  1\$aEva$aEros
        =676  \\$a853.8
        =700  \1$aVerga$b, Giovanni
    """)
    assert labels(found) == ["Eva", "Eros"]
    assert [len(work.classifications) for work in found.works] == [1, 0]
