"""The first step in reading a table: from the bytes of a file to sheets of cells."""
