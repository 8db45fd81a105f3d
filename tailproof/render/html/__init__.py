"""Self-contained HTML pages, and displays for notebooks."""
