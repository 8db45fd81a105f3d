"""From bytes to a table of text, and the numbers, dates and symbols in its cells."""
