"""What an editable install puts on the path: it hands over to the checkout's `tailproof`.

The checkout itself stays off the path, since it would also expose exact, verify, fuzz and tests.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

spec = spec_from_file_location(__name__, Path(__file__).parents[2] / "tailproof" / "__init__.py")
sys.modules[__name__] = module_from_spec(spec)
spec.loader.exec_module(sys.modules[__name__])
