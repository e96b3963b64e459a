"""Rows of cells, the same on screen and in every file. The first row is the header."""

from crossdock.core.values.exact import Exact

Value = str | Exact | None
Table = list[list[Value]]
