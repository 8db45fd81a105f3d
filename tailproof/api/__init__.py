"""The public questions and their frozen results. Import them from `tailproof`."""
