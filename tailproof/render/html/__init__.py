"""Self-contained HTML pages, and displays for notebooks.

A page holds no clock time and no folder name, and its command leaves out the output flags, so the
same input gives the same bytes. Evidence that a page carries names its sources as they were typed.

A large result is sampled: a page draws some hedges of a region with many vertices, the rows of a
cell table round the crash level or the failure, and the worst audits. Every quote always prints,
and the download is always whole, gzipped if it is large.

A certificate that fails still gets a page, which opens with the broken rule and leaves the claim
out. A refused file is not carried in its page.
"""
