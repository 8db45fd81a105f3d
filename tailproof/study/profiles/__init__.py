"""One question, asked of every cross section of a panel, on the study's readers and workers."""
