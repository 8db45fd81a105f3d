"""Results as text, JSON, JUnit, HTML and plots. Nothing here decides anything."""
