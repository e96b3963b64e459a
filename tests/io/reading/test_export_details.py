"""Carriers, destinations, and whether a driver waits."""

import pytest

from tests.io.reading.exports import arrivals, field, loads, reading, refusal, reserved, unsaid, xlsx

HEADER = "Direction,Truck,Product,Quantity"
LINES = f"{HEADER}\nin,T1,Tea,12\nout,V1,Tea,7\nout,V2,Tea,5\n"
DAY = ({"T1": {"Tea": 12}}, {"V1": {"Tea": 7}, "V2": {"Tea": 5}})


def with_column(title, *values):
    return "\n".join(f"{line},{value}" for line, value in zip(LINES.split(), (title, *values), strict=True))


@pytest.mark.parametrize(
    ("titles", "live", "drop", "preload"),
    [
        ("Haulier,Ship to,Load type", "Live", "Drop trailer", "Pre-load"),
        ("Transportadora,Destino,Modalidade", "Motorista aguarda", "Desengate", "Pré-carregado"),
        ("Transportista,Ciudad de destino,Tipo de carga", "En vivo", "Desenganche", "Precarga"),
        ("Frachtführer,Zielort,Ladeart", "Fahrer wartet", "Absatteln", "Vorladung"),
        ("Transporteur,Destination,Mode", "Avec chauffeur", "Décroche", "Préchargement"),
        ("Carrier name,Final destination,Live/Drop", "L", "D", "P"),
        ("SCAC,Store,Drop trailer?", "N", "Y", "Y"),
        ("Carrier,Destination,Live load", "yes", "no", "no"),
    ],
)
@pytest.mark.parametrize("in_table", [False, True])
def test_details_in_a_list_of_loads_or_a_table_of_trucks(titles, live, drop, preload, in_table):
    details = f"Ash,,{drop}", f"Birch,Ely,{live}", f"Ash,Rye,{preload}"
    table = "Truck,{}\nT1,{}\nV1,{}\nV2,{}".format(titles, *details)
    found = reading(LINES, table) if in_table else reading(with_column(titles, *details))
    assert (loads(found), found.warnings) == (DAY, ())
    assert field(found, "carrier") == {"T1": "Ash", "V1": "Birch", "V2": "Ash"}
    assert field(found, "destination") == {"V1": "Ely", "V2": "Rye"}
    assert field(found, "dropped") == {"T1": True, "V2": True}


@pytest.mark.parametrize(
    "header",
    [
        "IB trailer,IB carrier,IB type,OB trailer,OB carrier,OB type,Destination,Pallets",
        "Inbound truck,Carrier,Type,Outbound truck,Carrier,Type,Destination,Pallets",
        "Inbound truck,Carrier,Unload type,Outbound truck,Outbound carrier,Loading type,Destination,Pallets",
        "LKW Eingang,Spedition Eingang,Art Eingang,LKW Ausgang,Spedition Ausgang,Art Ausgang,Ziel,Paletten",
        "Camión entrada,Transportista entrada,Tipo entrada,Camión salida,Transportista salida,Tipo salida,Destino,Palets",
    ],
)
def test_a_line_with_two_trucks_has_details_for_each(header):
    found = reading(f"{header}\nT1,Ash,Drop,V1,Birch,Live,Ely,7\nT2,Elm,Live,V2,Oak,Preload,Rye,5")
    assert field(found, "carrier") == {"T1": "Ash", "T2": "Elm", "V1": "Birch", "V2": "Oak"}
    assert field(found, "destination") == {"V1": "Ely", "V2": "Rye"}
    assert (field(found, "dropped"), found.warnings) == ({"T1": True, "V2": True}, ())


def test_live_unload_beside_two_trucks_is_no_direction():
    found = reading(
        "Inbound truck,Inbound type,Outbound truck,Outbound type,Pallets\n"
        "T1,Live unload,V1,Drop load,7\nT2,Drop unload,V2,Live load,5"
    )
    assert (field(found, "dropped"), found.warnings) == ({"T2": True, "V1": True}, ())


def test_one_carrier_for_two_trucks_goes_by_its_values_or_is_doubted():
    header = "From truck,To truck,Pallets,Carrier\n"
    found = reading(header + "T1,V1,1,Ash\nT1,V2,1,Ash\nT2,V2,1,Elm")
    assert (field(found, "carrier"), found.warnings) == ({"T1": "Ash", "T2": "Elm"}, ())
    assert not unsaid(reading(header + "T1,V1,1,Ash").warnings, "'Carrier'", "outbound trucks")


def test_a_column_for_one_side_says_nothing_of_the_other():
    assert field(reading(with_column("Outbound carrier", "Ash", "Ash", "")), "carrier") == {"V1": "Ash"}


def test_the_direction_may_say_whether_the_driver_waits():
    found = reading("Type,Truck,SKU,Qty\nDrop unload,T1,Tea,12\nLive load,V1,Tea,7\nPreload,V2,Tea,5")
    assert (loads(found), field(found, "dropped")) == (DAY, {"T1": True, "V2": True})


@pytest.mark.parametrize(
    ("column", "dropped", "words"),
    [
        (("Type", "Drop", "Drop", "Collection"), [], ["does not use 'Type'"]),
        (("Type", "Drop", "Drop", "Drop"), ["T1", "V1", "V2"], ["no driver waiting"]),
        (("Type", "Live", "Drop", "Shunt"), ["V1"], ["row 4", "'Shunt'"]),
        (("Type", "Preload", "Live", "Live"), [], ["row 2", "'Preload'"]),
        (("Live/Drop", "Y", "N", "Y"), [], ["'Y' and 'N'"]),
        (("Live", "Y", "N", "Y"), ["V1"], ["no driver waiting"]),
        (("Comments", "drop", "", ""), [], ["does not use 'Comments'"]),
    ],
)
def test_a_doubtful_drop_is_a_warning(column, dropped, words):
    found = reading(with_column(*column))
    assert ([*field(found, "dropped")], unsaid(found.warnings, *words)) == (dropped, [])


@pytest.mark.parametrize(
    "column",
    [
        ("Drop", 1, 2, 3),
        ("Drop", 1, 1, 1),
        ("Type", "Reefer", "Curtain", "Curtain"),
        ("Carrier ref", "A1", "A2", "A3"),
        ("Room", 2, 2, 3),
        ("Reloads", 0, 2, 3),
        ("Route", "", "R1", "R2"),
        ("Pallet spaces", 26, 26, "many"),
        ("Carrier", "TBD", "?", "-"),
    ],
)
def test_a_column_that_only_looks_like_a_detail_changes_nothing(column):
    found = reading(with_column(*column))
    assert (found.day, found.warnings) == (reading(LINES).day, ())


def test_lines_that_disagree_are_never_refused():
    text = f"{HEADER},Carrier,Store,Type\nin,T1,Tea,9,Ash,,Live\nout,V1,Tea,4,Elm,Ely,Drop\nout,V1,Tea,5,Oak,Rye,Live"
    found = reading(text)
    truck = found.day.outbound[0]
    assert (truck.carrier, truck.destination, truck.dropped) == ("Elm and Oak", "Ely and Rye", False)
    assert not unsaid(found.warnings, "'V1' say both live and drop")


def test_matrices_have_no_details():
    found = reading("Truck,Carrier,Room,Dropped\nT1,Ash,7,1", "Truck,Carrier,Room,Dropped\nV1,Elm,7,1")
    assert (found.day.format, found.day.demand) == (1, {"Room": 7, "Dropped": 1})
    assert reading("Product,Carrier,Destination\nRoom,7,1", "Product,Reloads\nRoom,8").day.format == 1


def test_a_table_of_appointments_may_have_destinations():
    table = "Trailer,ETA,Destination\nT1,07:00,Hub\nV1,08:00,Ely\nV2,09:00,Rye"
    for found in (reading(LINES, table), reading(xlsx({"Lines": LINES, "Trucks": table}))):
        assert (loads(found), arrivals(found)["V2"], found.warnings) == (DAY, "09:00", ())
        assert field(found, "destination") == {"V1": "Ely", "V2": "Rye"}


def test_the_planner_chooses_or_leaves_out_a_detail():
    text = with_column("Firm,Carrier,Destination", "Ash,X,Ely", "Elm,Y,Ely", "Oak,Z,Rye").replace("12", "7")
    assert field(reading(text, columns={"carrier": "Firm"}), "carrier")["V1"] == "Elm"
    assert field(reading(text, columns={"destination": "Firm"}), "destination") == {"V1": "Elm", "V2": "Oak"}
    assert reserved(reading(text)) == {"T1": {"V1": {"Tea": 7}}}
    for role in ("destination", "to_truck"):
        assert reading(text, columns={role: "", "carrier": ""}).day.format == 1


def test_a_column_of_reloads_names_inbound_trucks():
    assert field(reading(with_column("Reloads", "", "t1", "")), "reloads") == {"V1": "T1"}
    assert "row 4, column E (Reloads): 'T9' is not" in refusal(with_column("Reloads", "", "T1", "T9"))
