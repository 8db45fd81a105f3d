"""What the quotes mean: their units, their filters, the forward and the discount."""
