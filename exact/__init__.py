"""The mathematics of the crash frontier, in rational arithmetic. Private: import `tailproof`."""
