"""Reading a chart back from what a page sends."""


def bars_of(traces):
    """Each truck's first and last slot, from a Gantt chart's traces by name."""
    bars = {}
    for side in (traces["Inbound"], traces["Outbound"]):
        own = {}
        # A bar that pauses comes in pieces, in time order.
        for (_, name), base, length in zip(side["customdata"], side["base"], side["x"], strict=True):
            own[name] = (own.get(name, (base + 1,))[0], base + length)
        bars |= own
    return bars
