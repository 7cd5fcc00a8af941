"""How long a computation took, as a person would say it."""


def elapsed(seconds: float) -> str:
    """As in "0.4 ms", "37 ms", "1.25 s" and "90 s". Even the shortest is never shown as 0."""
    milliseconds = 1000 * seconds
    if milliseconds < 0.1:
        return "under 0.1 ms"
    if round(milliseconds, 1) < 10:
        return f"{milliseconds:.1f} ms"
    if round(milliseconds) < 1000:
        return f"{milliseconds:.0f} ms"
    return f"{seconds:.2f} s" if round(seconds, 2) < 10 else f"{seconds:,.0f} s"
