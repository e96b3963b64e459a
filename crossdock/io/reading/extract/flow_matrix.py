"""A matrix of inbound by outbound trucks, each cell of which is freight reserved from the one for the other."""

from crossdock.core.truck import Direction
from crossdock.core.values.words import counted
from crossdock.io.reading.cells.numbers import split_unit
from crossdock.io.reading.extract.gathered import Call, Gathered, add_goods
from crossdock.io.reading.extract.matrix import Matrix
from crossdock.io.reading.extract.orientation import refuse_repeats, rule_entries


def flow_calls(matrix: Matrix, side_of_rows: Direction, gathered: Gathered) -> list[Call]:
    sheet = matrix.sheet
    side_of_columns: Direction = "outbound" if side_of_rows == "inbound" else "inbound"
    for axis in (matrix.rows, matrix.columns):
        refuse_repeats(matrix, axis, "truck", gathered)
    down = {row: Call(sheet, row, side_of_rows, name or "") for row, name in matrix.rows.items()}
    across = {
        column: Call(sheet, matrix.header or 0, side_of_columns, name or "")
        for column, name in matrix.columns.items()
    }
    rule_entries(matrix, down, by_product=False)
    rule_entries(matrix, across, by_product=True)
    product = gathered.product("Freight", sheet.label)
    for (row, column), quantity in matrix.values.items():
        source, target = down[row], across[column]
        if side_of_rows == "outbound":
            source, target = target, source
        add_goods(source.load, {product: quantity})
        source.bound_for[target] = {product: quantity}
        if unit := split_unit(sheet.cell(row, column))[1]:
            gathered.units.record(product, unit, sheet.place(row))
    gathered.log.note(
        f"{sheet.label}: read the rows as {counted(len(down), f'{side_of_rows} truck')}, "
        f"and the columns as {counted(len(across), f'{side_of_columns} truck')}."
    )
    return [*down.values(), *across.values()]
