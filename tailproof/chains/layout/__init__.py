"""Finding the quotes in a table, and sorting them into cross sections."""
