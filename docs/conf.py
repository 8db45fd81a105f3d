"""Sphinx's settings. `sphinx-build -W docs build/site` builds the manual, and fetches nothing."""

import io
import re
from contextlib import redirect_stdout

import tailproof
from tailproof.cli.main import COMMANDS, main

project = "tailproof"
release = tailproof.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]

myst_heading_anchors = 3
highlight_language = "text"
smartquotes = False  # They would turn the hyphens of a flag into a dash.

default_role = "code"
add_module_names = False
autodoc_default_options = {
    "members": True,
    "undoc-members": True,
    "member-order": "bysource",
    "inherited-members": "object, tuple, BaseException",
}
autodoc_class_signature = "separated"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"tailproof {release}"
html_show_copyright = False
html_copy_source = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]


def setup(app):
    app.connect("source-read", add_text_kept_elsewhere)
    app.connect("autodoc-process-docstring", keep_formulas)
    app.connect("autodoc-skip-member", skip_constructors_of_results)


def add_text_kept_elsewhere(app, page, source):
    if page == "index":
        path = app.srcdir.parent / "README.md"
        app.env.note_dependency(path)
        readme = re.sub(r"]\((?!docs/|https:)", "](../", path.read_text(encoding="utf-8"))
        source[0] = readme.replace("](docs/", "](") + "\n" + source[0]
    elif page == "flags":
        source[0] += "".join(f"\n## {name}\n\n```\n{help_of(name)}```\n" for name in COMMANDS)


def help_of(command):
    with redirect_stdout(io.StringIO()) as printed:
        main([command, "--help"])
    return printed.getvalue()


def keep_formulas(_app, _kind, _name, _object, _options, lines):
    """Docstrings are plain text, so a name such as `*_range` or |a| is not markup."""
    for index, line in enumerate(lines):
        if line.startswith(">>>"):
            break
        parts = re.split(r"(`[^`]*`)", line)
        parts[::2] = [re.sub(r"[*|]", r"\\\g<0>", prose) for prose in parts[::2]]
        lines[index] = "".join(parts)


def skip_constructors_of_results(_app, _kind, name, member, _skip, _options):
    """Of the classes, users build only a CrossSection."""
    if name in ("__init__", "__new__"):
        return member is not tailproof.CrossSection.__init__
    return None
