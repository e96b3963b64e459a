"""Reading long lists: python -m benchmarks.reading"""

import io
import time

import xlsxwriter

from crossdock import ReadOptions
from crossdock.io.reading.upload import read_upload
from crossdock.io.writing import to_csv

TRUCKS = 1000


def plain_list(lines):
    rows = [["Direction", "Truck", "Product", "Quantity"]]
    for k in range(lines):
        product, truck = divmod(k, TRUCKS)
        rows.append([("in", "out")[truck % 2], f"T{truck}", f"P{product}", 1 + k % 40])
    return rows


def export(lines):
    """With an order number of its own on each line, times, units, statuses and a total."""
    rows = [["IO", "TRLR_NBR", "ITEM_NO", "ShipQty", "UOM", "Appt Start", "Status", "Order"]]
    for k, row in enumerate(plain_list(lines)[1:]):
        arrival = f"{6 + k % TRUCKS // 100}:{k % 4 * 15:02}"
        rows.append([*row, "CS", arrival, "Open" if k % 97 else "Void", f"S{k}"])
    return [*rows, ["Total", "", "", sum(row[3] for row in rows[1:])]]


def with_details(lines):
    rows = [["Direction", "Truck", "Product", "Quantity", "Carrier", "Type", "Arrival"]]
    for k, row in enumerate(plain_list(lines)[1:]):
        truck = k % TRUCKS
        rows.append([*row, f"C{truck % 17}", "Live" if truck % 3 else "Drop", f"{6 + truck // 100}:00"])
    return rows


def transfers(lines):
    pairs = (divmod(k, TRUCKS) for k in range(lines))
    return [
        ["From truck", "To truck", "Pallets"],
        *([f"I{source}", f"O{target}", 2] for source, target in pairs),
    ]


def to_xlsx(rows):
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for k, row in enumerate(rows):
            sheet.write_row(k, 0, row)
    return out.getvalue()


if __name__ == "__main__":
    for make, write in (
        (plain_list, to_csv),
        (export, to_csv),
        (with_details, to_csv),
        (transfers, to_csv),
        (plain_list, to_xlsx),
        (export, to_xlsx),
    ):
        for lines in (100_000, 500_000)[: 1 if (make, write) == (export, to_xlsx) else 2]:
            data = write(make(lines))
            wall, processor = time.perf_counter(), time.process_time()
            read_upload([("loads", data)], ReadOptions(doors=10))
            print(
                f"{make.__name__}, {write.__name__[3:]}, {lines:,} lines: {time.perf_counter() - wall:.2f} s, "
                f"of which the processor {time.process_time() - processor:.2f} s"
            )
