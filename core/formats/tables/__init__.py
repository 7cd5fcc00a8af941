"""From sheets to an instance. Start at `assemble.py`.

Three rules hold throughout. Whatever a file contains is used, or passed over with a notice, or
asked about (`diagnostics.py`). Days, midnight and the time zone are settled once for all sheets
(`calendar.py`). And a result that looks like a misreading is called one (`doubts.py`).
"""
