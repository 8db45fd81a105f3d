"""Run the command line as `python -m tailproof`."""

import sys

from tailproof.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
