"""Fail unless the installed tailproof adds that one name. Run it with `python -I`."""

from importlib.metadata import files
from importlib.util import find_spec

CHECKOUT = "benchmarks certificates docs editable exact examples fuzz tests verify"

exposed = [name for name in CHECKOUT.split() if find_spec(name)]
assert not exposed, f"the install exposes {exposed}"

# ".." leads to the command, and an editable install is a .pth file.
tops = {file.parts[0] for file in files("tailproof")}
added = {top for top in tops if not top.endswith(("..", ".dist-info", ".pth"))}
assert added <= {"tailproof"}, f"the install adds {added}"
