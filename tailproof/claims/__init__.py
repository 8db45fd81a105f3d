"""Reading what others report, from claims files and exports."""
