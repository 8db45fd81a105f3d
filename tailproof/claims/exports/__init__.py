"""Reading the JSON and CSV exports of the crashfrontier package."""
