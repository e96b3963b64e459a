"""Subtotals, bands and groups, and matrices of trucks by trucks."""

import pytest

from tests.io.reading.exports import arrivals, dues, loads, reading, refusal, reserved, unsaid, xlsx

OUT = "Product,X\nRice,3\nOats,7\nOil,11\n"
IN = {"A": {"Rice": 1, "Oats": 3, "Oil": 5}, "B": {"Rice": 2, "Oats": 4, "Oil": 6}}
BODY = "Rice,1,2\nOats,3,4\nOil,5,6\n"


@pytest.mark.parametrize(
    "matrix",
    [
        "Product,A,B\nRice,1,2\nOats,3,4\nCereals total,4,6\nOil,5,6\nOils total,5,6\nTotal,9,12\n",
        "Artikel,A,B\nSumme Getreide,4,6\nRice,1,2\nOats,3,4\nSumme Öle,5,6\nOil,5,6\n",
        "Family,Product,A,B\nCereals,Rice,1,2\n,Oats,3,4\nCereals Total,,4,6\nOils,Oil,5,6\nOils Total,,5,6\nTotal,,9,12\n",
        "Truck,Rice,Oats,Subtotal cereais,Oil\nA,1,3,4,5\nB,2,4,6,6\n",
        "Product,A,B,Total DHL\nRice,1,2,3\nOats,3,4,7\nOil,5,6,11\n",
    ],
)
def test_subtotals_of_a_matrix_are_skipped(matrix):
    found = reading(matrix, OUT)
    assert loads(found)[0] == IN
    assert not found.warnings


def test_a_name_with_total_in_it_is_a_product_and_a_stale_subtotal_a_warning():
    assert not reading(f"Product,A,B\n{BODY}Colgate Total,1,1\n", OUT).warnings
    assert not unsaid(reading(f"Product,A,B\n{BODY}Subtotal dry,1,1\n", OUT).warnings, "'Subtotal dry'")


@pytest.mark.parametrize(
    ("top", "merged"),
    [
        (",DHL,,UPS\nProduct,A,B,C", ["B1:C1"]),
        ("Produto,Jamef,,Braspress\n,A,B,C", ["A1:A2", "B1:C1"]),
        ("Carrier,DHL,DHL,UPS\nTruck,A,B,C", []),
        ("Tuesday\nSpedition,Dachser,,Schenker\nArtikel,A,B,C", ["B2:C2"]),
    ],
)
def test_carriers_may_stand_over_the_trucks(top, merged):
    found = reading(xlsx(f"{top}\nRice,1,2,\nOats,3,4,\nOil,5,6,1", merged=merged), OUT)
    assert loads(found)[0] == IN | {"C": {"Oil": 1}}


@pytest.mark.parametrize(
    "inbound",
    [
        "Truck,Product,Qty\nForge (2),,15\nForge,Nails,10\nForge,Bolts,5\nMill (1),,3\nMill,Nails,3\n",
        "Camion;Produit;Quantité\nForge (2);;15\n;Nails;10\n;Bolts;5\nMill (1);;3\n;Nails;3\nTotal;;18\n",
        "Product,Truck,Qty\nForge (2),,15\nNails,Forge,10\nBolts,Forge,5\nMill (1),,3\nNails,Mill,3\n",
        "LKW;Artikel;Menge\nForge;;15\n;Nails;10\n;Bolts;5\nMill;;3\n;Nails;3\n",
        "Ref,Truck,Product,Qty\nToday (3),,,18\n  Forge (2),,,15\nR1,Forge,Nails,10\nR2,Forge,Bolts,5\n  Mill (1),,,3\n"
        "R3,Mill,Nails,3\n",
    ],
)
def test_a_group_may_open_with_its_name_and_sum(inbound):
    found = reading(inbound, "Truck,Product,Qty\nX,Nails,13\n")
    assert loads(found)[0] == {"Forge": {"Nails": 10, "Bolts": 5}, "Mill": {"Nails": 3}}
    assert not found.warnings


def test_a_folded_group_is_a_warning():
    found = reading(
        "Direction,Truck,Product,Qty\nForge (1),,,5\nin,Forge,Nails,5\nMill (4),,,30\nShop (1),,,5\nout,Shop,Nails,5\n"
    )
    assert not unsaid(found.warnings, "row 4", "unfolded")


def flows(found):
    return {
        name: {to: sum(goods.values()) for to, goods in parts.items()}
        for name, parts in reserved(found).items()
    }


@pytest.mark.parametrize(
    "files",
    [
        ["From \\ To,Ely,Rye\nA,4,1\nB,,2\n"],
        ["Nach/Von;A;B;Summe\nEly;4;;4\nRye;1;2;3\n"],
        ["Origem/Destino;Ely;Rye\nA;4;1\nB;-;2\nTotal;4;3\n"],
        ["Truck,Ely,Rye\nA,4,1\nB,,2\n", "Depot,Departure\nEly,09:00\nRye,10:00\n"],
        [
            xlsx(
                {
                    "Plan": ",Ely,Rye\nA,4,1\nB,,2",
                    "Trucks": "Direction,Truck,Arrival\nin,A,07:00\nin,B,07:00\nout,Ely,08:00\nout,Rye,08:00",
                }
            )
        ],
    ],
)
def test_a_matrix_of_trucks_by_trucks_is_reserved_freight(files):
    found = reading(*files)
    assert flows(found) == {"A": {"Ely": 4, "Rye": 1}, "B": {"Rye": 2}}
    assert not found.warnings


def test_such_a_matrix_may_have_both_sides_times():
    assert dues(reading("Inbound trailer,Ely,Rye\nDeparts,09:00,10:00\nA,4,1\n")) == {
        "Ely": "09:00",
        "Rye": "10:00",
    }
    found = reading("Inbound truck,ETA,OUT-1,OUT-2\nDeparture,,09:00,10:00\nA,07:00,4,1\nB,08:00,,2\n")
    assert flows(found) == {"A": {"OUT-1": 4, "OUT-2": 1}, "B": {"OUT-2": 2}}
    assert (arrivals(found)["B"], dues(found)) == ("08:00", {"OUT-1": "09:00", "OUT-2": "10:00"})


def test_one_sides_products_are_no_flows():
    assert "outbound file" in refusal("Inbound truck,Rice,Oil\nA,4,1\nB,,2\n")
