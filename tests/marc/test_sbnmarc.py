import gzip
import random
import re
from pathlib import Path

import pytest

from operum.marc import (
    Dialect,
    InputError,
    Kind,
    is_deleted,
    limits,
    parse_mnemonic,
    parse_sbnmarc,
    read,
    recognise,
    sbn_facts,
    to_mnemonic,
)

AUTHOR = """<LegameElementoAut tipoAuthority="AU" tipoLegame="700" tipoRespons="1"
  relatorCode="230">
  <idArrivo>XYZV000001</idArrivo><noteLegame>Dalla firma</noteLegame><ElementoAutLegato>
  <DatiElementoAut tipoAuthority="AU" formaNome="A" tipoNome="C" livelloAut="97">
    <T200 id2="1"><a_200>Neri</a_200><b_200>, Ada</b_200><c_200>pianista</c_200>
    <f_200>1850-1920</f_200></T200></DatiElementoAut>
  <LegamiElementoAut><ArrivoLegame><LegameElementoAut tipoAuthority="AU" tipoLegame="4XX">
    <idArrivo>XYZV000002</idArrivo><ElementoAutLegato><DatiElementoAut formaNome="R">
    <T200 id2="0"><a_200>Adina</a_200></T200></DatiElementoAut></ElementoAutLegato>
  </LegameElementoAut></ArrivoLegame></LegamiElementoAut>
</ElementoAutLegato></LegameElementoAut>"""
SONATA = f"""<DatiElementoAut tipoAuthority="UM" livelloAut="71"><T001>CMP0000001</T001>
  <T005>20200101120000.0</T005><T230><a_230>*Sonate, pianoforte, op. 2</a_230></T230>
  <T928><a_928>sn</a_928><b_928>1str</b_928></T928><T929><b_929>2</b_929><g_929>Sonate</g_929></T929>
</DatiElementoAut><LegamiElementoAut><ArrivoLegame>{AUTHOR}</ArrivoLegame></LegamiElementoAut>"""


def document(data="", *links, number="XYZ0000001", attributes='naturaDoc="M"', name="Documento"):
    arrivals = "".join(f"<ArrivoLegame>{link}</ArrivoLegame>" for link in links)
    return (
        f"<{name}><DatiDocumento {attributes}><T001>{number}</T001>"
        f"<T200><a_200>L'*unità</a_200></T200>{data}</DatiDocumento>"
        f"<LegamiDocumento>{arrivals}</LegamiDocumento></{name}>"
    )


def reply(*records, output="000"):
    return (
        "<?xml version='1.0'?><SBNMarc><SbnMessage><SbnResponse>"
        f"<SbnOutput tipoOutput='{output}'>{''.join(records)}</SbnOutput>"
        "</SbnResponse></SbnMessage></SBNMarc>"
    ).encode()


def lines(record, tags="[0-9]{3}"):
    return [line for line in to_mnemonic(record).splitlines() if re.match(f"={tags}", line)]


def test_the_example_in_the_manual():
    page = (Path(__file__).parents[2] / "docs/formats.md").read_text("utf-8")
    xml, shown = re.findall(r"```(?:xml|mrk)\n(.*?)```", page, re.DOTALL)
    [record] = parse_sbnmarc(xml)
    assert lines(record, "(?!LDR|1)") == [line.strip() for line in shown.strip().splitlines()]


def test_a_score_with_its_work_and_composer():
    work = (
        '<LegameElementoAut tipoAuthority="UM" tipoLegame="500"><idArrivo>CMP0000001</idArrivo>'
        f"<ElementoAutLegato>{SONATA}</ElementoAutLegato></LegameElementoAut>"
    )
    data = (
        '<guida tipoRecord="c"/><T125><a_125_0>PU</a_125_0></T125>'
        "<T128><c_128>pf4mani</c_128><d_128>R</d_128></T128>"
        "<NumSTD><tipoSTD>071</tipoSTD><numeroSTD>512</numeroSTD></NumSTD>"
    )
    score, sonata = parse_sbnmarc(document(data, work, AUTHOR))
    assert score.leader[5:9] == "ncm0"
    assert lines(score, "(?!LDR|SBN|LNK|100)") == [
        "=001  XYZ0000001",
        r"=071  2\$a512",
        r"=125  \\$aPU",
        r"=128  \\$cpf4mani$9R",
        r"=200  1\$aL'*unità",
        r"=314  \\$aDalla firma$9XYZV000001",
        "=500  10$a*Sonate, pianoforte, op. 2$3CMP0000001$9Neri, Ada <pianista ; 1850-1920>",
        r"=700  \1$aNeri$b, Ada$c <pianista$f ; 1850-1920>$3XYZV000001$4230",
        r"=790  \0$aAdina$3XYZV000002$zNeri, Ada <pianista ; 1850-1920>",
        r"=928  \\$asn$b1str$zCMP0000001",
        r"=929  \\$b2$gSonate$zCMP0000001",
    ]
    link = sbn_facts(score).links[0]
    assert (link.code, link.target.nature, link.target.level) == ("9", "A", "71")
    assert [(one.responsibility, one.target.name_form) for one in link.onward] == [("1", "A")]
    assert recognise(sonata) == (Dialect.UNIMARC, Kind.AUTHORITY)
    assert sbn_facts(sonata).extent == "nested"
    assert lines(sonata, "[25]") == [
        r"=230  \\$a*Sonate, pianoforte, op. 2",
        r"=500  \1$aNeri$b, Ada$c <pianista$f ; 1850-1920>$3XYZV000001$4230$5xxxxa",
    ]


@pytest.mark.parametrize(
    ("data", "field"),
    [
        (
            "<T210 id1='1' id2='2'><a_210>*Convegno</a_210><d_210>3.</d_210><e_210>Pisa</e_210>"
            "<f_210>1990</f_210></T210>",
            "=210  12$a*Convegno$d <3.$f ; 1990$e ; Pisa>",
        ),
        (
            "<T210 id1='0' id2='1'><a_210>*Italia</a_210>"
            "<a210_G><b_210>*Senato</b_210></a210_G></T210>",
            "=210  01$a*Italia$b : *Senato",
        ),
        ("<T231><a_231>*Luce</a_231><c_231>film</c_231></T231>", r"=231  \\$a*Luce$cfilm"),
        ("<T250><a_250>Api</a_250><x_250>Storia</x_250></T250>", r"=250  \\$aApi$xStoria"),
        ("<T260><a_260>IT</a_260><d_260>Lucca</d_260></T260>", r"=260  \\$aIT$dLucca"),
    ],
)
def test_the_heading_of_an_authority_element(data, field):
    [record] = parse_sbnmarc(
        f"<ElementoAut><DatiElementoAut>{data}</DatiElementoAut></ElementoAut>"
    )
    assert lines(record, "2") == [field]


def test_an_access_title_alone_is_no_publication():
    [record] = parse_sbnmarc(
        '<Documento><DatiTitAccesso naturaTitAccesso="D"><T517><a_200>*Altro</a_200></T517>'
        "</DatiTitAccesso></Documento>"
    )
    assert (record.leader[6], lines(record, "[2-9]")) == ("y", [r"=230  \\$a*Altro"])


def test_faulty_values_come_through_as_written():
    techniques = "".join(f"<a_116_10>{code}</a_116_10>" for code in ("bh", "bhx", "cd", "bi"))
    name = (
        '<LegameElementoAut tipoAuthority="AU" tipoLegame="799" tipoRespons="7" relatorCode="x"/>'
    )
    data = f'<guida tipoRecord="x"/><T116>{techniques}</T116>'
    [record] = parse_sbnmarc(document(data, name, attributes='naturaDoc="Q" livelloAutDoc="52"'))
    facts = sbn_facts(record)
    assert recognise(record)[1] is Kind.BIBLIOGRAPHIC
    assert (facts.entry.nature, facts.entry.level, facts.entry.record_type) == ("Q", "52", "x")
    assert facts.coded["a_116_10"] == ("bh", "bhx", "cd", "bi")
    assert record.value("116", "a")[10:16] == "bh||cd"
    assert [(k.type, k.responsibility, k.relator) for k in facts.links] == [("799", "7", "x")]


def test_the_facts_survive_another_container_and_plain_unimarc_has_none(books):
    [record] = parse_sbnmarc(document("", AUTHOR))
    assert parse_mnemonic(to_mnemonic(record)) == [record]
    assert sbn_facts(books[2]) is None


def test_a_nested_volume_is_read_once_and_linked_back_up(records):
    volume = document("<T005>20200101120000.0</T005>", number="XYZ0000002", name="DocumentoLegato")
    stub = document(number="XYZ0000003", name="DocumentoLegato")
    links = [
        f'<LegameDoc tipoLegame="463"><sequenza> {n}</sequenza>{inner}</LegameDoc>'
        for n, inner in enumerate((volume, stub, volume), 1)
    ]
    whole, part = records(reply(document("", *links)))
    assert len(whole.all("463")) == 3
    assert lines(part, "4") == [r"=461  \0$1001XYZ0000001$12001 $aL'*unità$v1"]


def test_a_record_is_the_same_however_it_is_wrapped(records):
    bare = document("", AUTHOR)
    request = f"<SBNMarc><SbnRequest><Crea>{bare}</Crea></SbnRequest></SBNMarc>"
    prefixed = re.sub(r"<(/?)(?=\w)", r"<\1s:", request)
    latin = b"<?xml version='1.0' encoding='ISO-8859-1'?>" + request.encode("latin-1")
    forms = [bare.encode(), prefixed.encode(), latin, gzip.compress(reply(bare))]
    assert [records(form) for form in [*forms, bare.encode("utf-16")]] == [parse_sbnmarc(bare)] * 5


def test_what_the_message_says_of_its_records(records):
    change = document("", AUTHOR).replace(
        "<LegamiDocumento", '<LegamiDocumento tipoOperazione="Cancella"'
    )
    [changed] = records(f"<SBNMarc><Modifica>{change}</Modifica></SBNMarc>".encode())
    assert (sbn_facts(changed).extent, sbn_facts(changed).links) == ("brief", ())
    assert [sbn_facts(one).extent for one in records(reply(document(), output="003"))] == ["brief"]
    varied = "<oggettoVariato tipoModifica='{}'>" + document() + "</oggettoVariato>"
    found = records(reply(varied.format("Cancellato"), varied.format("Dati")))
    assert [is_deleted(one, *recognise(one)) for one in found] == [True, False]
    assert records(reply(document(number="0000000000")))[0].control("001") == ""


def test_a_reply_with_no_record_gives_the_reason(scanned):
    with pytest.raises(InputError, match="Nessun elemento trovato"):
        scanned(b"<SBNMarc><testoEsito>Nessun elemento trovato</testoEsito></SBNMarc>")


def test_damage_costs_one_record(readings):
    deep = "<a>" * limits.SBNMARC_DEPTH + "</a>" * limits.SBNMARC_DEPTH
    data = reply(document("<T215>"), document(deep), document("<T215><a_215>A & B</a_215></T215>"))
    found = readings(data[:-20])
    assert [one.notices[-1].rule for one in found] == ["READ-01", "READ-01", "READ-13", "READ-02"]
    assert found[2].record.value("215", "a") == "A & B"


def test_an_entity_is_not_expanded(records):
    dtd = b'<!DOCTYPE SBNMarc [<!ENTITY own "expanded">]><SBNMarc>'
    data = reply(document("<T215><a_215>&own;</a_215></T215>")).replace(b"<SBNMarc>", dtd)
    assert records(data)[0].value("215", "a") == "&own;"


def test_mutated_records_never_fail_the_reader(readings):
    chance, whole = (
        random.Random(3),
        reply(document("", AUTHOR), f"<ElementoAut>{SONATA}</ElementoAut>"),
    )
    parts = re.split(rb'(<[^<>"]*>|"[^"]*")', whole)
    for _ in range(150):
        mutated = list(parts)
        for _ in range(3):
            mutated[chance.randrange(12, len(parts) - 10)] = chance.choice([b"", *parts[12:-10]])
        found = readings(b"".join(mutated))
        assert found
        assert not [n for one in found for n in one.notices if "reader failed" in n.message]


def test_a_real_album_and_its_photographs(shared):
    found = list(read([str(shared / "records/sbnmarc")]))
    assert len({one.record.control("001") for one in found}) == len(found) == 46
    assert not any(one.notices for one in found)
    assert {one.record.value("461", "1") for one in found[1:]} == {"001NAP0667255"}
