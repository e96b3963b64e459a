"""Which column is what, and whether a table is a list or a matrix."""

import pytest

from tests.io.reading.exports import arrivals, dues, loads, minutes, reading, refusal, unsaid, xlsx

BODY = "in,T1,Tea,12\nin,T2,Salt,5\nout,V1,Tea,12\nout,V1,Salt,5\n"
DAY = ({"T1": {"Tea": 12}, "T2": {"Salt": 5}}, {"V1": {"Tea": 12, "Salt": 5}})
IN, OUT = "Product,T1,T2\nTea,12,\nSalt,,5\n", "Product,V1\nTea,12\nSalt,5\n"


def with_columns(titles, *values):
    lines = ["Direction,Truck,Product,Quantity", *BODY.splitlines()]
    return "\n".join(f"{line},{more}" for line, more in zip(lines, (titles, *values), strict=True))


@pytest.mark.parametrize(
    "header",
    [
        "IO_FLAG,TRAILER_NBR,ITEM_CD,ShippedQty",
        "Load direction,Load ID,Item number,Ordered quantity",
        "MoveType,TRLRNO,PartNo,EXPQTY",
        "Sentido,Nº Placa,Cód. Produto,Qtde. prevista",
        "Tipo de operación,Matrícula del camión,Código de artículo,Cantidad (palés)",
        "Richtung,LKW-Kennzeichen,Artikelnummer,Liefermenge",
        "Sens,N° d'immatriculation,Code article,Qté livrée",
        "Flow,Vehicle Reg.,Lines/Product,No. of pallets",
    ],
)
def test_headers_as_systems_write_them(header):
    found = reading(f"{header}\n{BODY}")
    assert (loads(found), found.warnings) == (DAY, ())


@pytest.mark.parametrize(
    "sides",
    [
        ("Wareneingang", "Warenausgang"),
        ("Réception", "Expédition"),
        ("Live unload", "Live load"),
        ("E", "A"),
        ("Receipt", "Delivery"),
    ],
)
def test_directions_as_systems_write_them(sides):
    text = "Kind of move,Truck,SKU,Qty\n" + BODY.replace("in,", f"{sides[0]},").replace(
        "out,", f"{sides[1]},"
    )
    assert loads(reading(text)) == DAY


def test_a_delivery_is_read_against_the_other_values_and_said():
    found = reading("Type,Truck,SKU,Qty\n" + BODY.replace("in,", "Delivery,").replace("out,", "Pickup,"))
    assert loads(found) == DAY
    assert not unsaid(found.warnings, "'delivery' as inbound")


@pytest.mark.parametrize(
    "titles",
    [
        "Appt Start,Unload time (min),Depart by",
        "Geplante Ankunftszeit,Entladedauer [Min],Abfahrt",
        "Hora de llegada,Tiempo de descarga (min),Hora de salida",
        "Heure d'arrivée,Durée (min),Heure de départ",
        "ETA_TM,SERVICE_MINUTES,CUTOFF_TIME",
        "Time slot,Loading time (mins),Dispatch time",
    ],
)
def test_everyday_headers_of_times(titles):
    found = reading(with_columns(titles, "07:00,60,", "07:30,30,", "09:00,90,12:00", "09:00,90,12:00"))
    assert arrivals(found) == {"T1": "07:00", "T2": "07:30", "V1": "09:00"}
    assert (minutes(found), dues(found)) == ({"T1": 60, "T2": 30, "V1": 90}, {"V1": "12:00"})


def test_headers_that_are_cut_short():
    text = (
        "Fahrz.,TRLR_COD,PRTNUM,Nb UM,Poids,Gepl.Ank.Zeit\nT1,RCV,Tea,12,900,07:30\nV1,SHIP,Tea,12,900,09:00"
    )
    found = reading(text)
    assert (loads(found), arrivals(found)["V1"]) == (({"T1": {"Tea": 12}}, {"V1": {"Tea": 12}}), "09:00")


def test_a_weight_is_the_quantity_only_with_a_warning_if_something_else_may_be():
    found = reading("Direction,Truck,SKU,Weight,Dollies\nin,T1,Tea,900,3\nout,V1,Tea,900,3")
    assert not unsaid(found.warnings, "'Weight' was taken as the quantity", "'Dollies'")


def test_a_departure_can_be_made_firm():
    text = with_columns("Departure", "", "", "12:00", "12:00")
    assert not unsaid(reading(text).notes, "leaves by")
    truck = reading(text, columns={"leaves_by": "Departure"}).day.outbound[0]
    assert (truck.leaves_by, truck.due) == (12, None)


def test_the_values_say_whether_a_loading_time_is_when_or_how_long():
    assert (
        arrivals(reading(with_columns("Loading time", "07:00", "08:00", "13:30", "13:30")))["V1"] == "13:30"
    )
    assert minutes(reading(with_columns("Loading time", "0:30", "1:00", "1:30", "1:30")))["V1"] == 90


def test_each_side_may_have_its_own_column():
    found = reading(with_columns("Unload time (min),Load time (min)", "60,", "30,", ",90", ",90"))
    assert minutes(found) == {"T1": 60, "T2": 30, "V1": 90}


def test_an_appointment_number_is_not_a_time():
    found = reading(with_columns("Appointment No", "1010", "1030", "1100", "1100"))
    assert {*arrivals(found).values()} == {"06:00"}


@pytest.mark.parametrize(
    ("title", "value"),
    [
        ("Gate stamp", "07:15"),
        ("Ship date", "2027-02-01"),
        ("Stage", "On hold"),
        ("Appt End", "0900"),
        ("Notes", "cancelled by phone, check"),
    ],
)
def test_an_unused_column_that_could_matter_is_a_warning(title, value):
    text = with_columns(title, *[f'"{value}"'] * 4)
    assert loads(found := reading(text)) == DAY
    assert not unsaid(found.warnings, title, value)


def test_weekdays_are_a_warning():
    assert not unsaid(reading(with_columns("Day", "Mon", "Tue", "Mon", "Mon")).warnings, "several days")


def test_every_unused_column_is_named():
    titles = [f"Extra {letter}" for letter in "ABCDEFGHIJKL"]
    found = reading(with_columns(",".join(titles), *[",".join("q" * 12)] * 4))
    assert (unsaid(found.notes, *titles), found.warnings) == ([], ())


def test_a_line_number_loses_to_a_product_code():
    header = "Document,Item,Material,Order quantity,Vehicle\n"
    found = reading(
        header + "81,10,Tea,12,T1\n82,10,Salt,5,T2\n", header + "91,10,Salt,5,V1\n91,20,Tea,12,V1\n"
    )
    assert loads(found) == DAY
    assert not unsaid(found.notes, "'Material' was taken as the product, rather than 'Item'")


def test_line_numbers_beside_descriptions():
    header = "Truck,Item,Description,Qty\n"
    files = header + "T1,1,Tea,12\nT2,2,Salt,5\n", header + "V1,1,Salt,5\nV1,2,Tea,12\n"
    assert "looks like a line number" in refusal(*files)
    assert loads(reading(*files, columns={"product": "Description"})) == DAY
    assert (
        loads(reading(f"Direction,{header}in,T1,1,Tea,12\nin,T2,1,Salt,5\nout,V1,1,Tea,12\nout,V1,2,Salt,5"))
        == DAY
    )


def test_a_code_wins_over_a_name():
    text = "Direction,Truck,Item number,Product name,Qty\nin,T1,K-7,Tea,3\nout,V1,K-7,Tea bags,3"
    assert reading(text).day.products == ("K-7",)


def test_two_quantities_are_a_question_unless_one_is_empty_or_they_agree():
    text = "Direction,Truck,SKU,Ordered qty,Shipped qty\nin,T1,Tea,12,{}\nout,V1,Tea,12,{}"
    assert not unsaid(refusal(text.format(12, 9)), "Ordered qty", "Shipped qty")
    assert reading(text.format(0, 0)).day.demand == reading(text.format(12, 12)).day.demand == {"Tea": 12}
    assert reading(text.format(12, 9), columns={"quantity": "Shipped qty"}).day.demand == {"Tea": 9}


def test_unknown_headers_are_guessed_from_the_values_and_said():
    found = reading(f"Kierunek,Pojazd,Towar,Ilość\n{BODY}")
    assert loads(found) == DAY
    assert not unsaid(found.warnings, "'Pojazd' as the truck", "'Towar' as the product")


def test_an_order_is_not_taken_for_a_truck_unasked():
    assert not unsaid(refusal(f"Direction,Order,SKU,Qty\n{BODY}"), "no truck column", "'Order' could be it")


def test_a_chosen_column_that_is_not_there_is_said():
    assert not unsaid(
        reading(with_columns("ETA", *["07:00"] * 4), columns={"arrival": "Gate"}).warnings, "'Gate'"
    )


def test_two_rows_of_headers():
    rows = ",,Goods,,Arrival,,Departure,\nDirection,Truck,SKU,Qty,Date,Time,Date,Time\n" + (
        "in,T1,Tea,12,2027-02-01,22:00,,\nout,V1,Tea,12,2027-02-01,23:00,2027-02-02,01:30"
    )
    for content in (rows, xlsx(rows, merged=["C1:D1", "E1:F1", "G1:H1"])):
        found = reading(content)
        assert (arrivals(found), dues(found)) == ({"T1": "22:00", "V1": "23:00"}, {"V1": "01:30 +1"})


def test_a_row_of_units():
    found = reading("Direction,Truck,SKU,Qty,Duration\n,,,[pal],[h]\nin,T1,Tea,12,1.5\nout,V1,Tea,12,2")
    assert minutes(found) == {"T1": 90, "V1": 120}


def test_a_list_is_not_read_as_a_matrix():
    german = "Fahrzeug;Ware;Anzahl\nT1;5501;12\nT2;5502;5\n", "Fahrzeug;Ware;Anzahl\nV1;5501;12\nV2;5502;5\n"
    assert reading(*german).day.supply == {"5501": 12, "5502": 5}
    unknown = [text.replace("Fahrzeug;Ware;Anzahl", "Pojazd;Indeks;Sztuki") for text in german]
    assert "'Indeks' holds codes" in refusal(*unknown)
    named = [text.replace("5501", "Tea").replace("5502", "Salt") for text in unknown]
    assert "no truck column" in refusal(*named)
    assert reading(*named, columns={"truck": "A", "product": "B"}).day.supply == {"Tea": 12, "Salt": 5}


@pytest.mark.parametrize(
    "tables",
    [
        (
            "Trailer,Ready (min),Arrival (min)\n1,4,0\n2,9,45\n",
            "Trailer,Ready (min),Arrival (min)\n7,4,20\n8,9,95\n",
        ),
        ("Truck,Arrival (min),Lane\n1,0,2\n2,30,1", "Truck,Due (min),Stops\n1,90,2\n2,95,1"),
        ("Truck,ETA\nT1,07:00\n", "Truck,ETA\nV1,09:00\n"),
        (
            xlsx(
                {
                    "Inbound": "Truck ID,Arrival time (min)\n1,0\n2,30",
                    "Outbound": "Truck ID,Due date (min),Destination\n1,90,2",
                }
            ),
        ),
        ("Direction,Truck,ETA\nin,T1,07:00\nout,V1,09:00",),
    ],
)
def test_trucks_without_loads_are_refused(tables):
    assert "product" in refusal(*tables)


@pytest.mark.parametrize(
    "inbound",
    [
        "Product,Price,T1,T2\nTea,4.5,12,\nSalt,0.8,,5\n",
        "Product,T1,T2,Gross weight (kg)\nTea,12,,600\nSalt,,5,900\n",
        "Product,T1,T2,Total cases\nTea,12,,12\nSalt,,5,5\nTotal by truck,12,5,17\n",
        "Product,T1,T2,\nTea,12,,12\nSalt,,5,5\n,12,5,17\n",
        "Summe von Menge,Spaltenbeschriftungen,,\nZeilenbeschriftungen,T1,T2,Gesamtergebnis\n"
        "Tea,12,,12\nSalt,,5,5\nGesamtergebnis,12,5,17\n",
        "Product,T1,T2\n,(pal),(pal)\nTea,12,\nSalt,,5\n",
        "Product,T1,T2\nTea,12 pal,\nSalt,,5 pal\n",
    ],
)
def test_a_matrix_with_other_numbers(inbound):
    assert loads(reading(inbound, OUT)) == DAY


@pytest.mark.parametrize(
    "inbound",
    [
        "Truck,Arrival,Tea,Salt\nT1,07:00,12,\nT2,08:30,,5\n",
        "Product,T1,T2\nETA,07:00,08:30\nTea,12,\nSalt,,5\n",
    ],
)
def test_a_matrix_with_times(inbound):
    found = reading(inbound, OUT)
    assert (loads(found), arrivals(found)["T2"]) == (DAY, "08:30")


@pytest.mark.parametrize(
    "name",
    ["Pin", "Service", "Van", "Route 1", "Total Quartz", "Value pack", "Date", "Load", "Store", "Tour"],
)
def test_a_matrix_may_use_the_readers_words_as_names(name):
    assert loads(reading(IN.replace("T2", name), OUT))[0][name] == {"Salt": 5}
    by_truck = f"Truck,Tea,{name}\nT1,12,\nT2,,5\n", f"Truck,Tea,{name}\nV1,12,5\n"
    assert reading(*by_truck).day.demand == {"Tea": 12, name: 5}


def test_small_matrices_that_resemble_lists():
    assert loads(reading("Product,Van\nTea,12\nSalt,5", OUT))[0] == {"Van": {"Tea": 12, "Salt": 5}}
    in_kilos = "Truck,Tea,Salt\nT1,1251,2\nT2,3475,7", "Truck,Tea,Salt\nV1,2222,4\nV2,2504,5"
    assert reading(*in_kilos).day.supply == {"Tea": 4726, "Salt": 9}


def test_two_matrices_meet_no_notes():
    assert reading(IN, OUT).notes == ()
