"""Writes a day as some system might export it, in a layout, a language and spellings that are drawn at random."""

import csv
import datetime
import io
from dataclasses import dataclass

from tests.io.reading.exports import xls, xlsx

# In the order: direction, truck, product, quantity, arrival, date, duration, due, status, unit.
FIELDS = ("direction", "truck", "product", "quantity", "arrival", "date", "duration", "due", "status", "unit")


@dataclass(frozen=True)
class Language:
    headers: str
    sides: tuple[str, str]
    months: str
    statuses: tuple[str, str]
    total: str
    noise: str


LANGUAGES = [
    Language(
        "Direction|Type, Truck|TRAILER_NBR|VehicleReg, SKU|Item No.|ProductCode, Qty|ShippedQty|Pallets,"
        "Appt Start|ETA|Planned arrival, Date|Appt Date, Unload time (min)|Duration (min), Depart by|Due, Status, UoM",
        ("Inbound", "Outbound"),
        "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
        ("Booked", "Cancelled"),
        "Total",
        "Carrier,Order No,Line,Gross weight (kg),Created on",
    ),
    Language(
        "Operação|Sentido, Placa|Veículo, Produto|Cód. Produto, Qtde|Quantidade, Chegada prevista|Hora chegada,"
        "Data, Duração (min)|Tempo de descarga (min), Prazo|Saída prevista, Situação, Unidade",
        ("Entrada", "Saída"),
        "jan fev mar abr mai jun jul ago set out nov dez",
        ("Confirmado", "Cancelado"),
        "Total geral",
        "Transportadora,Pedido,Linha,Peso (kg),Emissão",
    ),
    Language(
        "Sentido|Tipo, Camión|Matrícula, Artículo|Código de producto, Cantidad|Bultos, Llegada|Hora de llegada,"
        "Fecha, Duración (min), Hora de salida, Estado, Unidad",
        ("Recepción", "Expedición"),
        "ene feb mar abr may jun jul ago sep oct nov dic",
        ("Programada", "Anulada"),
        "Suma",
        "Transportista,Albarán,Línea,Precio,Caducidad",
    ),
    Language(
        "Richtung|Vorgang, LKW|Kennzeichen, Artikelnr.|Material, Menge|Liefermenge, Ankunft|Ankunftszeit,"
        "Datum|Ankunftsdatum, Dauer (Min.), Abfahrt, Status, ME",
        ("Eingang", "Ausgang"),
        "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        ("Avisiert", "Storniert"),
        "Gesamt",
        "Spediteur,Lieferschein,Pos,Gewicht,MHD",
    ),
    Language(
        "Sens|Flux, Camion|Immatriculation, Article|Code produit, Quantité|Qté, Heure d'arrivée|RDV,"
        "Date, Durée (min), Départ prévu, Statut, Unité",
        ("Entrée", "Sortie"),
        "janv févr mars avr mai juin juil août sept oct nov déc",
        ("Prévu", "Annulé"),
        "Total général",
        "Transporteur,Commande,Ligne,Poids,DLC",
    ),
]
LAYOUTS = ("one list", "two lists", "two sheets", "stacked", "side by side", "appointments", "matrices")
_CLOCKS = ("%H:%M", "%H:%M:%S", "%Hh%M", "%I:%M %p", "%H%M")
_DATES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-{month}-%Y", "%d {month} %Y", "%Y%m%d")


class ExportWriter:
    def __init__(self, draw, day):
        self.draw, self.day, self.language = draw, day, draw.choice(LANGUAGES)
        self.titles = {
            field: draw.choice(choices.strip().split("|"))
            for field, choices in zip(FIELDS, self.language.headers.split(","), strict=True)
        }
        self.layout = draw.choice(LAYOUTS)
        self.kind = (
            "xlsx" if self.layout == "two sheets" else draw.choice([",", ";", "\t", "|", "xlsx", "xls"])
        )
        self.dating = draw.choice(["none", "column", "with the time", "iso", "native"])
        self.clock, self.date_form = draw.choice(_CLOCKS), draw.choice(_DATES)
        self.midnight = datetime.datetime(2027, draw.randint(1, 12), draw.randint(1, 28))
        self.noise = draw.sample(self.language.noise.split(","), draw.randint(0, 4))
        self.extras = draw.sample(["status", "unit"], draw.randint(0, 2))
        self.totals = draw.choice([None, "labelled", "bare", "by truck"])
        self.outline = draw.random() < 0.2

    def files(self):
        rules = ["arrival", "duration", "due", *["date"] * (self.dating == "column")]
        goods = ["truck", "product", "quantity", *self.extras]
        both = ("inbound", "outbound")
        if self.layout == "one list":
            return [self._file(self._titled(self._list(both, ["direction", *goods, *rules])))]
        if self.layout in ("appointments", "matrices"):
            times = self._list(both, ["direction", "truck", *rules], of_trucks=True)
            direction = ["direction"] * self.draw.randint(0, 1)
            loads = (
                [*map(self._matrix, both)]
                if self.layout == "matrices"
                else [self._list(both, goods + direction)]
            )
            return [self._file(self._titled(table)) for table in (*loads, times)]
        order = self.draw.getstate()
        first = self._list(both[:1], goods + rules)
        self.draw.setstate(order)
        second = self._list(both[1:], goods + rules)
        banners = [[side] for side in self.language.sides]
        if self.layout == "two lists":
            return [self._file(self._titled(table)) for table in (first, second)]
        if self.layout == "two sheets":
            return [xlsx(dict(zip(self.language.sides, (first, second), strict=True)))]
        if self.layout == "stacked":
            return [self._file([banners[0], *first, [], banners[1], *second])]
        left, right, width = [banners[0], *first], [banners[1], *second], len(first[0]) + 1
        left, right = left + [[]] * len(right), right + [[]] * len(left)
        return [self._file([a + [""] * (width - len(a)) + b for a, b in zip(left, right, strict=True)])]

    def _titled(self, table):
        return [["Depot 4"], [], *table] if self.draw.random() < 0.3 else table

    def _matrix(self, side):
        trucks, products = getattr(self.day, side), self.day.products
        rows = [[self.titles["product"], *(truck.id for truck in trucks)]]
        rows += [[product, *(truck.load.get(product, "") for truck in trucks)] for product in products]
        if self.totals:
            rows.append([self.language.total * (self.totals != "bare"), *(truck.units for truck in trucks)])
        if self.draw.random() < 0.5:
            return rows
        rows[0][0] = self.titles["truck"]
        return [list(column) for column in zip(*rows, strict=True)]

    def _list(self, sides, fields, *, of_trucks=False):
        columns = [*fields, *self.noise]
        self.draw.shuffle(columns)
        if self.outline:
            columns.sort(key=lambda column: column not in ("direction", "truck"))
        lines, total = [], 0
        for side in sides:
            for truck in getattr(self.day, side):
                about = self._about(side, truck)
                for k, (product, quantity) in enumerate([("", "")] if of_trucks else truck.load.items()):
                    line = self._noise(k) | {"product": product, "quantity": quantity, "unit": "PAL"}
                    lines.append(line | ({} if k and self.outline else about))
                total += truck.units
                if self.totals == "by truck" and not of_trucks:
                    lines.append({"truck": f"{truck.id} {self.language.total}", "quantity": truck.units})
                if "status" in fields and self.draw.random() < 0.3 and not self.totals:
                    lines.append(line | about | {"truck": "GONE 1", "status": self.language.statuses[1]})
        if self.totals and not of_trucks:
            lines.append({"truck": self.language.total * (self.totals != "bare"), "quantity": total})
        return [
            [self.titles.get(c, c) for c in columns],
            *([line.get(c, "") for c in columns] for line in lines),
        ]

    def _noise(self, line):
        values = [
            "Northway",
            self.draw.randint(4_500_001, 4_599_999),
            10 * line + 10,
            self.draw.randint(5, 900),
            "2028-01-31",
        ]
        return dict(zip(self.language.noise.split(","), values, strict=True))

    def _about(self, side, truck):
        def at(slots):
            return self.midnight + datetime.timedelta(
                minutes=self.day.clock.start + slots * self.day.slot_minutes
            )

        return {
            "direction": self.language.sides[side == "outbound"],
            "truck": truck.id,
            "arrival": self._time(at(truck.arrival - 1)),
            "date": self._date(at(truck.arrival - 1)),
            "due": self._time(at(truck.due)) if truck.due else "",
            "duration": truck.duration * self.day.slot_minutes
            + self.draw.choice([0, 0, 1e-7]) * (self.kind != ";"),
            "status": self.language.statuses[0],
        }

    def _date(self, moment):
        return moment.strftime(self.date_form.format(month=self.language.months.split()[moment.month - 1]))

    def _time(self, moment):
        if self.dating == "native" and self.kind == "xlsx":
            return moment
        if self.dating == "iso":
            return f"{moment.isoformat()}-03:00"
        return f"{self._date(moment)} " * (self.dating == "with the time") + moment.strftime(self.clock)

    def _file(self, rows):
        if self.kind in ("xlsx", "xls"):
            return (xlsx if self.kind == "xlsx" else xls)(rows)
        csv.writer(out := io.StringIO(), delimiter=self.kind).writerows(rows)
        return out.getvalue().encode(self.draw.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"]))
