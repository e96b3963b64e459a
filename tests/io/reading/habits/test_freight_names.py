"""What the freight is called where no column says "product", and which columns are worth a warning."""

import pytest

from tests.io.reading.exports import dues, loads, minutes, reading, refusal, reserved, unsaid

ZONES = "Direction,Truck,Chilled,Ambient,Pallets\nin,A,4,6,10\nin,B,5,,5\nout,C,9,1,10\nout,D,,5,5\n"
BY_ZONE = (
    {"A": {"Chilled": 4, "Ambient": 6}, "B": {"Chilled": 5}},
    {"C": {"Chilled": 9, "Ambient": 1}, "D": {"Ambient": 5}},
)
BY_TOWN = ({"A": {"Lyon": 4, "Nice": 6}, "B": {"Lyon": 5}}, {"C": {"Lyon": 9}, "D": {"Nice": 6}})
FROM_TOWNS = "Camion,Arrivée,Lyon,Nice,Palettes\nA,06:00,4,6,10\nB,07:00,5,,5\n"
TO_TOWNS = "Camion,Destination,Départ,Palettes\nC,Lyon,10:00,9\nD,Nice,11:00,6\n"
RICE = ({"T-10": {"Rice": 4}}, {"T-20": {"Rice": 4}})


def with_column(title, inbound, outbound):
    return f"Direction,Truck,Product,Qty,{title}\nin,T-10,Rice,4,{inbound}\nout,T-20,Rice,4,{outbound}\n"


@pytest.mark.parametrize(
    "text",
    [
        ZONES,
        ZONES + ",Total,18,12,30\n",
        "Direction,Truck,Stops,Chilled,Ambient,Pallets\nin,A,2,4,6,10\nin,B,1,5,,5\nout,C,3,9,1,10\nout,D,1,,5,5\n",
    ],
)
def test_columns_that_add_up_to_the_quantity_are_products(text):
    found = reading(text)
    assert loads(found) == BY_ZONE
    assert not found.warnings
    assert "one product" not in " ".join(found.notes)


def test_a_line_that_does_not_add_up_is_refused():
    assert not unsaid(refusal(ZONES.replace("9,1,10", "9,1,11")), "row 4", "'11'", "'Chilled'", "is 10")


@pytest.mark.parametrize(
    "files",
    [
        (FROM_TOWNS, TO_TOWNS),
        (
            "Sens,Camion,Destination,Lyon,Nice,Palettes\n"
            "in,A,,4,6,10\nin,B,,5,,5\nout,C,Lyon,,,9\nout,D,Nice,,,6\n",
        ),
    ],
)
def test_freight_goes_by_the_places_that_the_outbound_trucks_name(files):
    found = reading(*files)
    assert loads(found) == BY_TOWN
    assert not found.warnings


@pytest.mark.parametrize(
    ("files", "title"),
    [
        ((FROM_TOWNS.replace(",10\n", ",12\n").replace(",,5", ",,7"), TO_TOWNS), "'Lyon'"),
        (("Direction,Truck,Frozen,Pallets\nin,A,4,10\nout,C,3,10\n",), "'Frozen'"),
        (
            ("Direction,Truck,Customer,Pallets\nin,A,Mill,4\nin,B,Farm,6\nout,C,Farm,6\nout,D,Mill,4\n",),
            "'Customer'",
        ),
    ],
)
def test_pooling_beside_a_column_that_tells_freight_apart_is_a_warning(files, title):
    assert not unsaid(reading(*files).warnings, title, "one product")
    assert not reading(*files, columns={"product": ""}).warnings


def test_a_relation_is_a_destination_whose_truck_takes_its_freight():
    found = reading(
        "LKW,Ankunft,Relation,Paletten\nA,06:00,Ulm,4\nA,06:00,Kiel,6\nB,07:00,Ulm,5\n",
        "LKW,Abfahrt,Relation,Paletten\nC,10:00,Ulm,9\nD,11:00,Kiel,6\n",
    )
    assert reserved(found) == {"A": {"C": {"Paletten": 4}, "D": {"Paletten": 6}}, "B": {"C": {"Paletten": 5}}}
    assert not found.warnings


def test_doors_drivers_and_origins_tell_no_freight_apart():
    text = (
        "Direction,Truck,Bay,Driver,From,Destination,Pallets\n"
        "in,A,1,Day,Ely,,4\nin,B,2,Night,Rye,,6\nout,C,1,Day,,Ely,6\nout,D,2,Night,,Rye,4\n"
    )
    assert not reading(text).warnings


@pytest.mark.parametrize("title", ["Saída limite", "Liberação"])
def test_a_column_of_times_is_never_a_product(title):
    found = reading(
        f"Sentido,Placa,{title},Arroz,Sal,Total\nentrada,A,,4,6,10\nsaida,B,9h00,4,,4\nsaida,C,10h30,,6,6\n"
    )
    assert loads(found) == ({"A": {"Arroz": 4, "Sal": 6}}, {"B": {"Arroz": 4}, "C": {"Sal": 6}})
    assert not unsaid(found.warnings, title)
    assert dues(found) == ({"B": "09:00", "C": "10:30"} if title == "Saída limite" else {})


@pytest.mark.parametrize(
    "title", ["Durée à quai (min)", "Tempo na doca (min)", "Unload mins", "Load minutes"]
)
def test_titles_that_say_duration(title):
    found = reading(with_column(title, 60, 30), slot_minutes=30)
    assert minutes(found) == {"T-10": 60, "T-20": 30}
    assert not found.warnings


@pytest.mark.parametrize(
    "text",
    [
        "Tipo de movimiento,Unidad,Producto,Cajas\nRecibo,T-10,Rice,4\nEmbarque,T-20,Rice,4\n",
        "Direction,Unit no,Product group,Pallets\nin,T-10,Rice,4\nout,T-20,Rice,4\n",
        "Sens,Camion,Famille produit,Palettes\nin,T-10,Rice,4\nout,T-20,Rice,4\n",
        "Richtung,LKW,Warengruppe,Paletten\nin,T-10,Rice,4\nout,T-20,Rice,4\n",
        with_column("Created on", "2027-01-04 09:12", "2027-01-05 10:40"),
        with_column("Zuletzt geändert am", "04.01.2027", "05.01.2027"),
        with_column("Overall status", "Planned", "Planned"),
        with_column("Weight,Weight unit", "80,KG", "80,KG"),
    ],
)
def test_plain_exports_need_no_warning(text):
    found = reading(text)
    assert loads(found) == RICE
    assert not found.warnings


@pytest.mark.parametrize(
    ("title", "inbound", "outbound"),
    [
        ("Updated ETA", "09:10", "10:40"),
        ("Overall status", "On hold", "On hold"),
        ("Hours", "09:10", "10:40"),
    ],
)
def test_their_kin_that_could_matter_still_warn(title, inbound, outbound):
    assert not unsaid(reading(with_column(title, inbound, outbound)).warnings, title)
