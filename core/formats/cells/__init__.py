"""What a single cell says: a word, a number, a length of time, a moment or a span."""
