"""Times that make no sense together, each beside a day that only looks odd."""

import datetime

import pytest

from tests.io.reading.exports import reading, unsaid, xlsx


def day(inbound, outbound, due=""):
    """Trucks I1... and O1..., in this order from row 2. The last has the due time."""
    lines = [f"in,I{k},Tea,5,{time}," for k, time in enumerate(inbound.split(), 1)]
    lines += [f"out,O{k},Tea,1,{time}," for k, time in enumerate(outbound.split(), 1)]
    return "\n".join(["Direction,Truck,Product,Quantity,Arrival,Due", *lines]) + due


SORTED = "07:00 07:30 08:00 09:00 {} 10:00 10:30 11:00 13:00"
AFTERNOON_IN_EXCEL = [
    ["Richtung", "LKW", "Artikel", "Menge", "Ankunft"],
    ["Eingang", "Mühle", "Mehl", 9, datetime.time(9)],
    ["Eingang", "Molkerei", "Mehl", 9, datetime.time(11, 45)],
    ["Ausgang", "Bäcker", "Mehl", 9, datetime.time(2, 15)],
]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (day("8:00 11:30", "12:30 1:30", "3:00"), ["row 5", "1:30 and 3:00", "13:30", "pm"]),
        (day("08:00 11:30", "12:30 01:30 02:00"), ["rows 5 to 6", "01:30 and 02:00", "pm"]),
        (xlsx(AFTERNOON_IN_EXCEL), ["row 4", "14:15", "pm"]),
        (day("07:00", "12:30", "09:00"), ["row 3", "'O1' is due at 09:00 but arrives at 12:30"]),
        (
            "Sentido;Placa;Produto;Qtd;Chegada;Prazo\nentrada;AAA1;Sal;5;09h00;07h00\nsaída;BBB2;Sal;5;14h00;11h00",
            ["rows 2 to 3", "swapped", "'Prazo'", "--column arrival"],
        ),
        (day(SORTED.format("19:30"), "14:00"), ["row 6", "'I5' at 19:30", "between 09:00 and 10:00"]),
        (day("7:00 8:00 9:00 9:30 10:00", "11:00 11:30pm+1"), ["row 8", "'O2'", "hours after"]),
        (day("09:00 10:00 13:00 15:00", "14:00 02:00 16:00"), ["row 7", "'O2' at 02:00", "7 hours before"]),
        (day("07:00 08:00 21:30 09:00", "10:00 11:00", "14:00"), ["row 4", "'I3' at 21:30", "hours after"]),
    ],
    ids=[
        "no pm",
        "padded",
        "excel",
        "due",
        "swapped",
        "out of order",
        "far after",
        "far before",
        "after the last departure",
    ],
)
def test_a_doubtful_time_is_named_with_its_row(text, words):
    (warning,) = reading(text).warnings
    assert unsaid(warning, *words) == []


@pytest.mark.parametrize(
    "text",
    [
        day("8:00 11:30", "12:30 1:30pm", "3:00 pm"),
        day("4:00 5:00 7:30", "6:00 9:00", "11:00"),
        day("3:00 3:30", "8:00 10:00 12:30"),
        day("21:00 22:00 23:30 0:30 1:30", "23:00 2:00 3:00", "4:30"),
        day("00:30 01:30 02:00 03:00 21:00 22:00 23:30", "23:00", "04:30"),
        day("07:00", "08:10", "08:20"),
        day(SORTED.format("09:30"), "14:00"),
        day(SORTED.format("09:30") + " 06:00", "14:00"),
        day("13:00 07:00 11:00 08:00 16:00 09:00 07:30 12:00", "14:00"),
        day("06:00 07:00 08:00 09:00", "09:30 10:00 21:00"),
        day("03:00 09:00 10:00 13:00 15:00", "14:00 16:00"),
    ],
    ids=[
        "pm",
        "early shift",
        "trunks before dawn",
        "night shift",
        "night shift sorted by the clock",
        "rounded past each other",
        "sorted",
        "added at the end",
        "sorted by something else",
        "late collection",
        "early trunk",
    ],
)
def test_an_ordinary_day_is_not_doubted(text):
    assert reading(text).warnings == ()
