"""Trucks, sums and quantities that are likelier misread than meant, each beside a day that only looks odd."""

import pytest

from tests.io.reading.exports import loads, reading, unsaid


def lines(inbound, outbound="Shop Tea 1", header="Direction,Truck,Product,Quantity"):
    """Lines are parted by commas, and cells by spaces."""
    rows = [
        ",".join([side, *line.split()]).replace("_", " ")
        for side, text in (("in", inbound), ("out", outbound))
        for line in text.split(",")
    ]
    return "\n".join([header, *rows])


PLATES = "AB12CDE Tea 4, FG34HIJ Tea 9, KL56MNO Tea 7, "
STREWN = "A Tea 2, A Oil 3, {0} Tea 5, B Tea 2, B Oil 7, {0} Oil 9, C Tea 4, {0} Jam 8, D Oil 1, {0} Rye 6"
VANS = "A Tea 2, A Oil 3, B Tea 2, C Tea 4, D Oil 1, Big Tea {0}, Big Oil {0}1, Big Jam {0}3, Big Rye {0}7"
CEREALS = "Product,{},{}\nOats,12,7\nRye,25,16\n{},37,23\nSoap,4,9"
COUNTS = "Direction,Truck,Product,{}"


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Direction,Trailer,SKU,Qty", "NO TRAILER"),
        ("Richtung,LKW,Artikel,Menge", "kein LKW"),
        ("Sens,Camion,Produit,Quantité", "Pas de remorque"),
        ("Sentido,Placa,Produto,Qtd", "Sem placa definida"),
    ],
)
def test_words_for_no_truck_leave_the_line_out(header, words):
    found = reading(f"{header}\nin,5301,Cola,20\nout,{words},Cola,8\nout,2801,Cola,4")
    assert loads(found)[1] == {"2801": {"Cola": 4}}
    assert unsaid(found.warnings, words, "row 3") == []


DOUBTFUL = {
    "a word among plates": ([lines(PLATES + "see_Pete Tea 2")], ["row 5", "'see Pete'", "TBD"]),
    "a stand-in": ([lines("Moinho Tea 4, diversos Tea 3")], ["row 3", "'diversos'"]),
    "a filler": ([lines("5301 Tea 4, 9999 Tea 3")], ["row 3", "'9999'"]),
    "strewn lines": ([lines(STREWN.format("Yard"))], ["rows 4, 7, 9 and 11", "'Yard' has 4 of the 10"]),
    "a heap": ([lines(VANS.format(40))], ["rows 7 to 10", "'Big'"]),
    "a product that sums": (
        [lines("A Tea 12, A Oil 25, A Alles 37, B Tea 7, B Oil 16, B Alles 23")],
        ["rows 4 and 7", "'Alles' is the sum"],
    ),
    "each truck's first line": (
        [lines("A Lot_A 37, A Tea 12, A Oil 25, B Lot_B 23, B Tea 7, B Oil 16")],
        ["rows 2 and 5", "'Lot A' and 'Lot B'"],
    ),
    "a truck that sums": (
        [lines("A Tea 12, A Oil 7, B Tea 25, B Oil 16, North Tea 37, North Oil 23, C Tea 2")],
        ["rows 6 to 7", "'North' is the sum"],
    ),
    "a matrix's row": (
        [CEREALS.format("A", "B", "Getreide"), CEREALS.format("X", "Y", "Getreide")],
        ["file1.csv, row 4; file2.csv, row 4", "'Getreide' is the sum"],
    ),
    "zeros": (
        [
            lines(
                "A Tea 9 9, A Oil 0 4, A Jam 0 5, A Rye 0 3, A Fig 0 3",
                "B Tea 1 1",
                COUNTS.format("Qty,Pakiety"),
            )
        ],
        ["0 on 4 of 6 lines", "rows 3 to 6", "'Pakiety'", "--column quantity"],
    ),
    "fractions": ([lines("A Tea 12.4, A Oil 3", header=COUNTS.format("Cases"))], ["row 2", "12.4"]),
    "weights as pallets": ([lines("A Tea 512.4", header=COUNTS.format("Paletten"))], ["row 2", "512.4"]),
    "a blank column": (
        [
            lines(
                "A Tea 9 2 2, C Tea 4 _ 3, D Tea 3 _ 1", "B Tea 1 _ 2", COUNTS.format("Qty,Workers,Operarios")
            ).replace(" ", "")
        ],
        ["'Workers'", "rows 3 to 5", "'Operarios'", "--column workers"],
    ),
}
ORDINARY = {
    "names": [lines("Mill Tea 4, Van_1 Tea 9, Van_2 Tea 7, Van_3 Tea 1, Nolan_Trucks Tea 2")],
    "a shuttle among plates": [lines(PLATES + "Shuttle Tea 2")],
    "a trunk among vans": [lines(VANS.format(1))],
    "sorted by product": [
        lines(",".join(sorted(STREWN.format("Big").split(", "), key=lambda s: s.split()[1])))
    ],
    "small sums": [lines("A Tea 1, A Oil 2, A Jam 3, B Tea 2, B Oil 2, B Jam 4")],
    "round sums": [lines("A Tea 100, A Oil 200, A Jam 300, B Tea 150, B Oil 50, B Jam 200")],
    "one sum on both sides": [lines("A Tea 12, A Oil 25, A Jam 37", "B Tea 12, B Oil 25, B Jam 37")],
    "pallets that add up": [lines("A Tea 11, B Tea 15, C Tea 26, D Tea 9")],
    "a matrix by lines": [
        lines("A Tea 9, A Oil 0, A Jam 0, C Tea 0, C Oil 4, C Jam 0", "B Tea 1, B Oil 0, B Jam 0")
    ],
    "half a pallet": [lines("A Tea 12.5", header=COUNTS.format("Pallets"))],
    "any quantity": [lines("A Tea 512.4")],
}


@pytest.mark.parametrize("case", DOUBTFUL)
def test_doubtful_freight_is_named_with_its_rows(case):
    files, words = DOUBTFUL[case]
    assert unsaid(reading(*files).warnings, *words) == []


@pytest.mark.parametrize("case", ORDINARY)
def test_ordinary_freight_is_not_doubted(case):
    assert reading(*ORDINARY[case]).warnings == ()


def test_thousands_that_were_read_as_fractions_offer_the_other_mark():
    text = "Richtung;LKW;Artikel;Stück\nEingang;A;Tee;1.250\nAusgang;B;Tee;1.250"
    assert unsaid(reading(text, decimal="point").warnings, "rows 2 to 3", "--decimal") == []
    assert reading(text, decimal="comma").warnings == ()


@pytest.mark.parametrize("title", ["Priority (1 = highest)", "Priorität (1 = hoch)", "Prioridad (5 = baja)"])
def test_a_priority_that_counts_downwards_is_doubted_until_it_is_left_out(title):
    text = lines("A Tea 9 2", "B Tea 1 1, C Tea 1 3", COUNTS.format(f"Qty,{title}"))
    assert unsaid(reading(text).warnings, title, "larger priority") == []
    assert reading(text, columns={"priority": ""}).day.outbound[1].priority == 1


@pytest.mark.parametrize("title", ["Priority", "Priority (5 = highest)", "Priority (1 = low)"])
def test_any_other_priority_gets_a_note(title):
    found = reading(lines("A Tea 9 2", "B Tea 1 1", COUNTS.format(f"Qty,{title}")))
    assert (found.warnings, unsaid(found.notes, "a larger number counts for more")) == ((), [])
