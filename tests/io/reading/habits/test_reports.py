"""Printed reports, matrices that hold both sides, and goods that are listed in one cell."""

import pytest

from tests.io.reading.exports import arrivals, dues, field, loads, reading, refusal, reserved, unsaid, xlsx

DAY = ({"A1": {"Rice": 4, "Oil": 3}, "B2": {"Oats": 9}}, {"X7": {"Rice": 4, "Oats": 8}, "Y8": {"Oil": 2}})
OUT = "Truck,Product,Qty\nX7,Rice,4\nX7,Oats,8\nY8,Oil,2\n"


@pytest.mark.parametrize(
    "report",
    [
        "Product,Qty,Note\nTruck: A1,Carrier: Swift Lines,ETA: 07:00\nRice,4,\nOil,3,\nTotal,7,\n\n"
        "Truck: B2,Carrier: Ash,ETA: 08:30\nOats,9,\n",
        "Wareneingang\nKennzeichen: A1 - Spedition: Swift Lines - Ankunft geplant: 07:00\nArtikel;Menge\nRice;4\nOil;3\n\n"
        "Kennzeichen: B2 - Spedition: Ash - Ankunft geplant: 08:30\nArtikel;Menge\nOats;9\n",
        xlsx(
            "Nota,Produto,Qtde,Peso\nPlaca:,A1,Chegada:,07:00\nTransportadora:,Swift Lines\n11,Rice,4,80\n11,Oil,3,70\n"
            "Placa:,B2,Chegada:,08:30\nTransportadora:,Ash\n12,Oats,9,95"
        ),
    ],
    ids=["cells", "one line", "two rows"],
)
def test_a_heading_names_the_truck_of_the_lines_under_it(report):
    found = reading(report, OUT)
    assert loads(found) == DAY
    assert (arrivals(found)["A1"], arrivals(found)["B2"]) == ("07:00", "08:30")
    assert field(found, "carrier") == {"A1": "Swift Lines", "B2": "Ash"}
    assert not found.warnings


def test_a_heading_with_no_truck_or_no_lines_is_a_warning():
    found = reading("Product,Qty\nTruck: A1\nRice,4\nTruck:\nOil,3\nTruck: C3\nTruck: B2\nOats,9\n", OUT)
    assert loads(found)[0] == {"A1": {"Rice": 4}, "B2": {"Oats": 9}}
    assert not unsaid(found.warnings, "row 5", "row 6")


@pytest.mark.parametrize(
    "matrix",
    [
        "Richtung,LKW,Rice,Oil,Oats,Gesamtergebnis\nEingang,A1,4,3,,7\n,B2,,,9,9\nEingang Ergebnis,,4,3,9,16\n"
        "Ausgang,X7,4,,8,12\n,Y8,,2,,2\nAusgang Ergebnis,,4,2,8,14\nGesamtergebnis,,8,5,17,30\n",
        "Route,In/Out,Rice,Oil,Oats,Total pallets\nA1,in,4,3,0,7\nX7,out,4,0,8,12\nB2,in,0,0,9,9\nY8,out,0,2,0,2\n",
        ",Entradas,,Salidas,\nProducto,A1,B2,X7,Y8\nRice,4,,4,\nOil,3,,,2\nOats,,9,8,\n",
        ",Out,Out,,In,In,,\nSKU,X7,Y8,Total,A1,B2,Total,Left\nRice,4,,4,4,,4,0\nOil,,2,2,3,,3,1\nOats,8,,8,,9,9,1\n",
        xlsx(
            "Produit,Réception,,Expédition,\n,A1,B2,X7,Y8\nRice,4,,4,\nOil,3,,,2\nOats,,9,8,",
            ["A1:A2", "B1:C1", "D1:E1"],
        ),
    ],
    ids=["pivot", "directions", "bands", "bands with totals", "merged bands"],
)
def test_one_matrix_may_hold_both_sides(matrix):
    found = reading(matrix)
    assert loads(found) == DAY
    assert not found.warnings


def test_columns_that_no_total_shows_to_be_products_are_a_warning_or_a_question():
    rows = "in,A1,4,3,\nin,B2,,,9\nout,X7,4,,8\nout,Y8,,2,\n"
    found = reading(f"Direction,Truck,Rice,Oil,Oats\n{rows}")
    assert loads(found) == DAY
    assert not unsaid(found.warnings, "'Rice', 'Oil' and 'Oats' were taken as products")
    assert "quantity" in refusal("Direction,Truck,Goed,Aantal\nin,A1,17,3\nout,X7,17,2\n")


def test_a_last_column_that_is_the_difference_of_the_sides_is_no_truck():
    found = reading(
        ",Inbound,,Outbound,,\nProduct,A1,B2,X7,Y8,Balance\nRice,4,,4,,0\nOil,3,,,2,1\nOats,,9,8,,1\n"
    )
    assert loads(found) == DAY


@pytest.mark.parametrize(
    "cells",
    [
        ("Rice: 4; Oil: 3", "Oats: 9", "Rice: 4; Oats: 8", "Oil: 2"),
        ("4 x Rice, 3 x Oil", "9 x Oats", "4x Rice,8x Oats", "Oil"),
        ("Rice (4)\nOil (3)", "Oats (9)", "Rice (4) + Oats (8)", "Oil (2)"),
    ],
)
@pytest.mark.parametrize("title", ["Contents", "Ware"])
def test_goods_that_are_listed_in_one_cell_are_told_apart(cells, title):
    trucks = zip(("in,A1,7", "in,B2,9", "out,X7,12", "out,Y8,2"), cells, strict=True)
    text = f"Direction,Truck,Pallets,{title}\n" + "".join(f'{truck},"{cell}"\n' for truck, cell in trucks)
    found = reading(text)
    assert loads(found) == DAY
    assert not found.warnings
    assert not unsaid(refusal(text.replace("B2,9", "B2,10")), "row 3", "adds up to 9")


@pytest.mark.parametrize("title", ["Notes", "Product"])
def test_listed_goods_that_do_not_add_up_are_a_warning(title):
    text = f"Direction,Truck,Pallets,{title}\nin,A1,7,Rice: 40; Oil: 30\nout,X7,7,Rice: 40; Oil: 30\n"
    assert not unsaid(reading(text).warnings, f"'{title}'")


def timed(title, first="07:30", second="08:00", due="Departure"):
    return reading(
        "Truck,Product,Qty,ETA\nA1,Rice,9,06:00\n",
        f"Truck,Product,Qty,{title},{due}\nX7,Rice,4,{first},10:00\nY8,Rice,5,{second},11:00\n",
    )


@pytest.mark.parametrize(
    "title", ["On site", "On bay", "Heure de mise à quai", "Gestellung", "Presentación", "Encoste", "Booked"]
)
def test_the_time_to_be_at_the_dock_is_the_arrival(title):
    found = timed(title)
    assert (arrivals(found)["X7"], dues(found)["X7"]) == ("07:30", "10:00")
    assert not found.warnings


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("Dock in", "07:30", "08:00"),
        ("Arrived", "07:30", "08:00"),
        ("Time on site", "0:45", "1:10"),
        ("Wanneer", "from 07:30", "about 8 am"),
        ("Planned", "07:30", "08:00"),
    ],
)
def test_clock_times_on_a_side_with_no_arrival_are_never_passed_over(title, first, second):
    assert not unsaid(timed(title, first, second).warnings, f"'{title}'")


def test_a_lone_time_off_the_dock_may_be_the_due_time():
    assert not unsaid(timed("ETA", due="Off bay").warnings, "'Off bay'", "no due time")


def test_a_due_time_follows_its_arrival_into_the_next_night():
    lines = "in,A1,Rice,9,06:00,\nin,B2,Rice,1,14:00,\nin,C3,Rice,1,22:00,\nin,D4,Rice,1,00:30,\n"
    lines += "out,X7,Rice,4,06:00,07:00\nout,Y8,Rice,5,04:30,06:30\n"
    found = reading(f"Direction,Truck,Product,Qty,Arrival,Due\n{lines}", start="06:00")
    assert (arrivals(found)["Y8"], dues(found)) == ("04:30 +1", {"X7": "07:00", "Y8": "06:30 +1"})


def test_numbers_under_neither_band_are_a_warning():
    found = reading(",,In,,Out,\nSKU,On hand,A1,B2,X7,Y8\nRice,50,4,,4,\nOil,6,3,,,2\nOats,0,,9,8,\n")
    assert loads(found) == DAY
    assert not unsaid(found.warnings, "'On hand'")


def test_a_filter_above_a_list_is_no_heading():
    found = reading("Vehicle: all\nRoute,Product,Qty\nA1,Rice,4\nA1,Oil,3\nB2,Oats,9\n", OUT)
    assert loads(found) == DAY


def test_order_numbers_are_no_goods():
    assert not reading(
        'Direction,Truck,Pallets,Orders\nin,A1,9,"PO 4411, PO 7812"\nout,X7,5,SO 1992\n'
    ).warnings


def test_a_transport_is_a_truck_only_if_it_has_a_number():
    text = "Sentido,Transporte,Material,Cantidad\nentrada,{},Rice,4\nsalida,{},Rice,4\n"
    found = reading(text.format(7001, 7002))
    assert (loads(found), found.warnings) == (({"7001": {"Rice": 4}}, {"7002": {"Rice": 4}}), ())
    assert not unsaid(refusal(text.format("Road", "Road")), "no truck column")


def test_a_column_of_weights_settles_the_decimal_mark():
    text = "Richtung\tLKW\tMaterial\tMenge\tGewicht\nEingang\tA1\tRice\t1.200\t3.600,50\nAusgang\tX7\tRice\t900\t2.700,25\n"
    assert loads(reading(text))[0] == {"A1": {"Rice": 1200}}


def test_cages_count_freight_but_may_be_a_product_of_a_matrix():
    found = reading(
        "Llegadas,,,,Salidas,,\nCamión,Destino,Jaulas,,Camión,Destino,Jaulas\nA1,Ely,5,,X7,Ely,5\nA1,Rye,3,,Y8,Rye,3\n"
    )
    assert reserved(found) == {"A1": {"X7": {"Jaulas": 5}, "Y8": {"Jaulas": 3}}}
    matrix = "Truck,Cages,Totes\n{},5,3\n"
    assert loads(reading(matrix.format("A1"), matrix.format("X7")))[0] == {"A1": {"Cages": 5, "Totes": 3}}
