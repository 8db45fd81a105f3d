"""Each command's help ends with an example, and the example works."""

import argparse
import shlex
from importlib import import_module

import pytest

from tailproof.cli.main import COMMANDS, main
from tailproof.cli.wildcards import INPUTS


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_help_ends_with_an_example_that_runs(command, among_examples, capsys):
    assert main([command, "--help"]) == 0
    *_, heading, example = capsys.readouterr().out.splitlines()
    program, *words = shlex.split(example)
    assert (heading, program, words[0]) == ("example:", "tailproof", command)
    assert main(words) == 0


@pytest.mark.parametrize("command", COMMANDS)
def test_every_file_that_a_command_reads_is_known_as_an_input(command):
    """Otherwise an output could overwrite it, and a report would not record it."""
    parser = argparse.ArgumentParser()
    import_module(f"tailproof.cli.{command}").configure(parser)
    files = {x.dest for x in parser._actions if x.metavar in ("FILE", "CHAIN", "CERTIFICATE")}
    assert files
    assert files <= set(INPUTS)
