"""Taking a table through its scan: row by row, or in batches where it is large."""

from collections.abc import Iterator

from tailproof._exact.errors import InputError
from tailproof.chains.layout.scanning import Scan
from tailproof.chains.layout.spool import Spool
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.table import Table, Wanted


def scan_table(table: Table, options: ChainOptions, asked: ParsedOptions, store: Spool) -> Scan:
    """The table with all its quotes in piles. Of several, an error says which it is about."""
    try:
        scan = Scan(table, options, asked, store)
        _gather_rest(scan, options, asked)
        scan.conclude()
    except InputError as error:
        raise InputError(f"{table.name}: {error}" if table.name else str(error)) from None
    return scan


def _gather_rest(scan: Scan, options: ChainOptions, asked: ParsedOptions) -> None:
    table = scan.table
    if table.rest is None or scan.stopped_at is None:
        scan.gather(table.rows)
        return
    from tailproof.chains.layout import row_groups

    wanted = Wanted(
        columns=frozenset({0, *scan.layout.used}),
        width=scan.width,
        is_needless=lambda group: row_groups.is_needless(group, scan, options.root, asked),
        is_enough=lambda: row_groups.is_enough(scan, options, asked),
    )
    batches = None
    for stretch in table.rest(scan.stopped_at, wanted):
        if isinstance(stretch, Iterator):
            scan.gather(stretch)
            continue
        from tailproof.chains.layout.batch_scanning import BatchScan

        batches = batches or BatchScan(scan)
        batches.gather(stretch)
    if batches:
        batches.finish()
