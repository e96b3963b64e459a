"""Decides which way round the matrices are, by the products they share, and takes their trucks out."""

from itertools import product

from crossdock.core.truck import Direction
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import counted, listed
from crossdock.io.columns import RULE_COLUMNS
from crossdock.io.reading.cells.numbers import DASHES, split_unit
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.columns.column_values import ColumnValues
from crossdock.io.reading.extract.gathered import Call, Entry, Gathered
from crossdock.io.reading.extract.matrix import Matrix

_WAYS = ("products", "trucks")


def matrix_calls(
    matrices: list[tuple[Direction, Matrix]], rows: str | None, known: set[str], gathered: Gathered
) -> list[Call]:
    """`known` are the products of the other side, if that is a list."""
    ways = [rows] * len(matrices) if rows else _orient([matrix for _, matrix in matrices], known, gathered)
    for (_, matrix), way in zip(matrices, ways, strict=True):
        others = [
            _products(other, its).values()
            for (_, other), its in zip(matrices, ways, strict=True)
            if other is not matrix
        ]
        _refuse_truck_lists(
            matrix, way, {gathered.key(name or "") for names in (known, *others) for name in names}, gathered
        )
    if not rows and len(matrices) == 2:
        _refuse_lists_of_codes(matrices[0][1], matrices[1][1])
    axes = [_products(matrix, way) for (_, matrix), way in zip(matrices, ways, strict=True)]
    unnamed = [axis for axis in axes if None in axis.values()]
    if unnamed and len({len(axis) for axis in axes}) > 1:
        sizes = listed(
            f"{m.sheet.label} has {counted(len(axis), 'product')}"
            for (_, m), axis in zip(matrices, axes, strict=True)
        )
        raise InputError(
            f"{sizes}. Unnamed products are matched by position: name them, or list the same ones."
        )
    named = next((list(axis.values()) for axis in axes if None not in axis.values()), None)
    return [
        call
        for (direction, matrix), way in zip(matrices, ways, strict=True)
        for call in _calls(direction, matrix, way, named, gathered)
    ]


def _refuse_truck_lists(matrix: Matrix, way: str, other_side: set[str], gathered: Gathered) -> None:
    sheet, rules = matrix.sheet, matrix.rule_rows if way == "trucks" else matrix.rule_columns
    # Beside times, numbers are products only if the other side has them too.
    alone = other_side.isdisjoint(gathered.key(name or "") for name in _products(matrix, way).values())
    if (
        rules
        or (alone and (matrix.rule_rows or matrix.rule_columns))
        or (sheet.file and not (matrix.rows and matrix.columns))
    ):
        raise InputError(
            f"{sheet.label}: this holds facts about trucks, but no product and quantity for each. "
            "Give a matrix of products by trucks, or a list with truck, product and quantity columns."
        )


def _refuse_lists_of_codes(first: Matrix, second: Matrix) -> None:
    """A list of trucks, numeric products and quantities looks like a matrix, but has the same codes on both sides."""
    if first.corner == "products" or first.header is None or not 2 <= len(first.columns) <= 4:
        return
    for column in (column for column, name in first.columns.items() if second.columns.get(column) == name):
        ours, theirs = (
            ColumnValues([m.sheet.cell(row, column) for row in m.rows], "") for m in (first, second)
        )
        alike = len({*ours.texts} & {*theirs.texts}) * 2 > len(theirs.texts)
        if ours.are_codes and theirs.are_codes and alike and (len(ours.texts) > 1 or not first.corner):
            raise InputError(
                Correctable(
                    f"{first.sheet.label}: {quoted(first.columns[column])} holds codes rather than quantities, so this "
                    "may be a list. Choose its columns; or, if it is a matrix, what its rows are.",
                    "--column, --rows",
                )
            )


def _products(matrix: Matrix, way: str) -> dict[int, str | None]:
    return matrix.rows if way == "products" else matrix.columns


def _orient(matrices: list[Matrix], products: set[str], gathered: Gathered) -> list[str]:
    known = set(map(gathered.key, products))

    def shared(ways: tuple[str, ...]) -> float:
        axes = [_products(matrix, way) for matrix, way in zip(matrices, ways, strict=True)]
        if any(None in axis.values() for axis in axes):
            # Equal lengths are weaker evidence than equal names, and one way round for both is likelier.
            return (len({len(axis) for axis in axes}) == 1) * (0.01 + 0.01 * (len(set(ways)) == 1))
        names = [{gathered.key(name or "") for name in axis.values()} for axis in axes] + [known] * bool(
            known
        )
        return len(set.intersection(*names)) / max(1, len(set.union(*names)))

    candidates = list(product(*([matrix.corner] if matrix.corner else _WAYS for matrix in matrices)))
    best = [ways for ways in candidates if shared(ways) == max(map(shared, candidates))]
    if len(best) > 1 and any(matrix.header is not None for matrix in matrices):
        raise InputError(
            Correctable(
                f"{listed(matrix.sheet.label for matrix in matrices)}: the rows could be products or trucks. "
                "Write 'Product' or 'Truck' in the top-left cell, or choose.",
                "--rows",
            )
        )
    for matrix, way in zip(matrices, best[0], strict=True):
        if matrix.corner is None:
            gathered.log.note(f"{matrix.sheet.label}: rows were read as {way}.")
    return list(best[0])


def _calls(
    direction: Direction, matrix: Matrix, way: str, named: list[str | None] | None, gathered: Gathered
) -> list[Call]:
    source, by_product = matrix.sheet.label, way == "products"
    products, trucks = (matrix.rows, matrix.columns) if by_product else (matrix.columns, matrix.rows)
    refuse_repeats(matrix, matrix.rows, way[:-1], gathered)
    refuse_repeats(matrix, matrix.columns, "truck" if by_product else "product", gathered)
    if None in trucks.values():
        gathered.log.note(
            f"{source}: the trucks have no names, so they are {direction[0].upper()}1 and so on."
        )
    if None in products.values():
        gathered.log.note(f"{source}: the products have no names, so they were matched by position.")
    names = {
        index: gathered.product(name or (name is None and named and named[k]) or f"P{k + 1}", source)
        for k, (index, name) in enumerate(products.items())
    }
    sheet = matrix.sheet
    calls = {
        index: Call(
            sheet,
            (matrix.header or 0) if by_product else index,
            direction,
            name or f"{direction[0].upper()}{k + 1}",
        )
        for k, (index, name) in enumerate(trucks.items())
    }
    for (row, column), quantity in matrix.values.items():
        load, name = (calls[column].load, names[row]) if by_product else (calls[row].load, names[column])
        load[name] = load.get(name, 0) + quantity
        unit = split_unit(sheet.cell(row, column))[1] or text_of(
            sheet.cell(row, matrix.unit_column if by_product else None)
        )
        if unit:
            gathered.units.record(name, unit, sheet.place(row))
    _add_rules(matrix, calls, by_product, gathered)
    return list(calls.values())


def _rule_title(matrix: Matrix, at: int, by_product: bool) -> str:
    sheet = matrix.sheet
    return text_of(sheet.cell(at, matrix.labels) if by_product else sheet.cell(matrix.header or 0, at))


def _add_rules(matrix: Matrix, calls: dict[int, Call], by_product: bool, gathered: Gathered) -> None:
    sheet = matrix.sheet
    for at, rule in (matrix.rule_rows if by_product else matrix.rule_columns).items():
        title = _rule_title(matrix, at, by_product)
        products = listed(map(quoted, _products(matrix, "products" if by_product else "trucks").values()))
        gathered.log.warn(
            f"{sheet.label}: {quoted(title)} was read as each truck's {RULE_COLUMNS[rule].label.lower()}, and {products} as products."
        )
    rule_entries(matrix, calls, by_product=by_product)


def rule_entries(matrix: Matrix, calls: dict[int, Call], *, by_product: bool) -> None:
    """Give the trucks their cells of the rule rows, if they are the columns, and else of the rule columns."""
    sheet = matrix.sheet
    for at, rule in (matrix.rule_rows if by_product else matrix.rule_columns).items():
        title = _rule_title(matrix, at, by_product)
        for index, call in calls.items():
            row, column = (at, index) if by_product else (index, at)
            if text_of(cell := sheet.cell(row, column)) not in DASHES:
                call.rules.setdefault(rule, []).append(Entry(cell, row, column, title, matrix.numbers))


def refuse_repeats(matrix: Matrix, axis: dict[int, str | None], what: str, gathered: Gathered) -> None:
    seen = set()
    for index, name in axis.items():
        if name and gathered.key(name) in seen:
            place = (index, matrix.labels) if axis is matrix.rows else (matrix.header or 0, index)
            gathered.log.problem(
                f"{matrix.sheet.place(*place)}: the {what} {quoted(name)} appears twice. "
                "Give each its own name, or merge the two."
            )
        seen.add(gathered.key(name or ""))
