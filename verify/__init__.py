"""The checker, and the judging of reported results. Private: import `tailproof`."""
