"""One module to each class of result, named after it, and the blocks that they share."""
