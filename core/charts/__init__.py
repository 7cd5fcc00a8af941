"""Data frames in, Altair charts out. The pages and the report both use them."""
