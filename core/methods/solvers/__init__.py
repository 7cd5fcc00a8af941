"""CP-SAT and HiGHS, wrapped so that they keep deadlines and are trusted with safe numbers only."""
