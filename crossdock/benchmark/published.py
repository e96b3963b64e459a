"""Figures from Santos & Fuchigami (2023), doi:10.5585/exactaep.2021.19561.

CPLEX on a 2.4 GHz Core i7, limit 3,600 s, on the authors' own days. Each entry is mean seconds and mean gap,
for Model 1 and then Model 2.
"""

from crossdock.core.generators.plain import Size

Published = tuple[float, float, float, float]

# Table 4 has no rows for 20 inbound, 30 outbound and 15 products.
BY_SIZE: dict[Size, Published] = {
    Size(20, 20, 10, 5): (2.5668, 0, 2.7839, 0),
    Size(20, 20, 10, 10): (3.5606, 0, 4.0357, 0),
    Size(20, 20, 15, 5): (8.251, 0, 8.5614, 0),
    Size(20, 20, 15, 10): (6.4264, 0, 6.6131, 0),
    Size(20, 30, 10, 5): (2.2138, 0, 2.4288, 0),
    Size(20, 30, 10, 10): (3.9801, 0, 4.1172, 0),
    Size(25, 20, 10, 5): (3060.474, 0.0322, 3057.802, 0.0323),
    Size(25, 20, 10, 10): (1132.997, 0.0059, 1157.414, 0.0057),
    Size(25, 20, 15, 5): (3628.581, 0.0415, 3605.092, 0.0404),
    Size(25, 20, 15, 10): (497.9219, 0.0028, 508.7734, 0.0028),
    Size(25, 30, 10, 5): (2.8378, 0, 3.0622, 0),
    Size(25, 30, 10, 10): (5.5383, 0, 5.8682, 0),
    Size(25, 30, 15, 5): (4.2364, 0, 4.636, 0),
    Size(25, 30, 15, 10): (6.9184, 0, 4.4382, 0),
}

# Table 5.
BY_PARAMETER: dict[tuple[str, int], Published] = {
    ("inbound", 20): (4.5018, 0, 4.7329, 0),
    ("inbound", 25): (1042.438, 0.0103, 1043.761, 0.0101),
    ("outbound", 20): (1042.601, 0.0103, 1043.884, 0.0101),
    ("outbound", 30): (4.3388, 0, 4.6092, 0),
    ("products", 10): (526.771, 0.0048, 529.689, 0.0047),
    ("products", 15): (520.1688, 0.0055, 518.8046, 0.0054),
    ("doors", 5): (839.0694, 0.0092, 835.9734, 0.0091),
    ("doors", 10): (207.8704, 0.0011, 212.5202, 0.0011),
}


def model_size(model: str, size: Size) -> tuple[int, int]:
    """Variables and constraints by the formulas of Tables 2 and 3."""
    n, m, P, K = size
    T = (n + m) // K + 1
    if model == "paper1":
        return K * T * (m + n) + m, 2 * K * T + T * P + 2 * m + n
    return K * T * (m + n) + n * T**2 * P + m, T * P * (n + m) + 2 * m + 2 * K * T + n
