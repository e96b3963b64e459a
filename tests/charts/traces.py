"""Reading a chart back from what a page sends."""


def bars_of(traces):
    """Each truck's first and last slot, from a Gantt chart's traces by name."""
    return {
        name: (base + 1, base + length)
        for side in (traces["Inbound"], traces["Outbound"])
        for (_, name), base, length in zip(side["customdata"], side["base"], side["x"], strict=True)
    }
