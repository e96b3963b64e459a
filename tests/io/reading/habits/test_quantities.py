"""Which of a list's numbers is its quantity, and which of its times closes a truck."""

import pytest

from tests.io.reading.exports import arrivals, dues, field, loads, reading, refusal, unsaid

DAY = ({"A": {"Rice": 12, "Oil": 40}}, {"B": {"Rice": 12}})


def listed(titles, others):
    first, second, third = others.split()
    return f"Direction,Truck,Product,{titles}\nin,A,Rice,{first},12\nin,A,Oil,{second},40\nout,B,Rice,{third},12\n"


@pytest.mark.parametrize(
    ("titles", "others"),
    [
        ("Operations/Quantity,Operations/Demand", "0 0 0"),
        ("Quantity,Demand", "12 30 0"),
        ("Menge,Bedarf", "0 0 0"),
        ("Done,Demand", "0 0 0"),
        ("Cantidad,Demanda", "0 0 0"),
        ("Qty,Ordered", "0 0 0"),
        ("Qty received,Qty ordered", "12 0 0"),
        ("Istmenge,Sollmenge", "12 0 0"),
        ("STD_CASE_QTY,SHIPPED_QTY", "6 4 6"),
        ("Case qty,Order qty", "6 4 6"),
        ("Qtd por caixa,Caixas", "6 4 6"),
        ("Menge je Karton,Liefermenge", "6 4 6"),
        ("Qty on hand,Pallets", "600 400 600"),
        ("Weight,Number of items", "512.4 230.5 512.4"),
        ("Gewicht,Anzahl Packstücke", "512 230 512"),
        ("Poids,Nombre de colis", "512 230 512"),
        ("Peso,Número de bultos", "512 230 512"),
        ("Weight (kg),Paletten", "512 230 512"),
        ("Gross weight,Packages", "512 230 512"),
    ],
)
def test_the_last_column_is_what_a_line_holds(titles, others):
    found = reading(listed(titles, others))
    assert loads(found) == DAY
    assert not found.warnings


@pytest.mark.parametrize(
    ("titles", "others"),
    [
        ("Ordered,Qty", "14 44 14"),
        ("Number of stops,Weight", "1 2 1"),
        ("Packages,Weight", "1 0 1"),
        ("Pallet no,Weight", "1 2 3"),
    ],
)
def test_a_good_quantity_is_not_displaced(titles, others):
    assert loads(reading(listed(titles, others))) == DAY


def test_counts_are_not_set_against_weights():
    found = reading("Truck,SKU,Weight,Number of items\nA,Rice,500,2\n", "Truck,SKU,Weight\nB,Rice,500\n")
    assert loads(found) == ({"A": {"Rice": 500}}, {"B": {"Rice": 500}})


@pytest.mark.parametrize(
    "titles",
    ["Qty in,Qty out", "In,Out", "Received,Shipped", "Zugang,Abgang", "Qtd entrada,Qtd saída", "Unload,Load"],
)
def test_a_column_for_each_side_gives_the_direction(titles):
    found = reading(f"Truck,Product,{titles}\nA,Rice,12,\n,Oil,40,0\nB,Rice,-,12\nTotal,,52,12\n")
    assert loads(found) == DAY
    assert not found.warnings


def test_a_line_with_both_quantities_is_a_vehicle_that_reloads():
    found = reading("LKW;Ankunft;Paletten Eingang;Paletten Ausgang\nHH-AB 412;07:00;9;4\nKI-C 77;09:00;;5\n")
    assert loads(found) == (
        {"HH-AB 412": {"Paletten": 9}},
        {"HH-AB 412": {"Paletten": 4}, "KI-C 77": {"Paletten": 5}},
    )
    assert field(found, "reloads") == {"HH-AB 412": "HH-AB 412"}


def test_the_two_sides_may_stand_below_one_title():
    assert loads(reading("Truck,Product,Pallets,\n,,In,Out\nA,Rice,12,\nA,Oil,40,\nB,Rice,,12\n")) == DAY


def test_afternoons_outlast_a_split_by_side_or_by_site():
    sides = reading("Truck,Product,Qty in,Qty out,Arrival,AM/PM\nA,Rice,1,,11:00,AM\nB,Rice,,1,1:00,PM\n")
    head = "Site,Direction,Truck,Product,Qty,Arrival,AM/PM\n"
    lines = "Ely,in,A,Rice,1,11:00,AM\nEly,out,B,Rice,1,1:00,PM\nRye,in,C,Oil,1,9:00,AM\nRye,out,D,Oil,1,2:00,PM\n"
    assert arrivals(sides) == arrivals(reading(head + lines, site="Ely")) == {"A": "11:00", "B": "13:00"}


def test_shipped_and_received_of_one_line_are_not_two_sides():
    assert "direction" in refusal("Truck,Product,Qty shipped,Qty received\nA,Rice,12,11\nB,Oil,5,5\n")


@pytest.mark.parametrize(
    "title",
    ["Cut Time", "CUTOFF_TS", "Closes", "Ladeschluss", "Hora de cierre", "Heure limite", "Doors shut"],
)
def test_a_closing_time_is_due(title):
    found = reading(
        f"Inbound trailer,ETA,Outbound trailer,{title},Pieces\nA,06:30,P,08:00,2\nA,06:30,Q,07:30,1\nB,07:00,P,08:00,4\n"
    )
    assert dues(found) == {"P": "08:00", "Q": "07:30"}


@pytest.mark.parametrize(
    "files",
    [
        ["Truck,Haulier,Direction,ETA,Pallets\nA,DHL,in,07:00,14\nB,DHL,out,09:00,14\nTotal,,,,28\n"],
        ["Chegada;Placa;Operação;Cliente;Paletes\n07:00;A;Descarga;Sul;14\n09:00;B;Carga;Sul;14\n"],
        ["Kennzeichen;Ankunft;Paletten\nA;07:00;14\n", "Truck,Arrival,Plts\nB,09:00,14\n"],
        ["Inbound\nTruck,ETA,Pallets\nA,07:00,14\n\nOutbound\nTruck,ETA,Pallets\nB,09:00,14\n"],
    ],
)
def test_trucks_and_pallets_are_one_product(files):
    found = reading(*files)
    (product,) = found.day.products
    assert loads(found) == ({"A": {product: 14}}, {"B": {product: 14}})
    assert arrivals(found) == {"A": "07:00", "B": "09:00"}
    assert not found.warnings
    assert not unsaid(found.notes, "one product")


def test_columns_that_could_be_the_product_are_still_asked_about():
    text = "Direction,Truck,Foo,Bar,Pallets\nin,A,Rice,Dry,1\nout,B,Rice,Dry,1\n"
    assert "no product column" in refusal(text)
    assert loads(reading(text, columns={"product": ""}))[0] == {"A": {"Pallets": 1}}


def test_times_in_four_digits_are_read_under_a_longer_header():
    found = reading("Inbound trailer,Trailer ETA,Dest,Pieces,Cut time\nA,0330,Ely,2,0800\n")
    assert (arrivals(found)["A"], dues(found)) == ("03:30", {"Ely": "08:00"})
