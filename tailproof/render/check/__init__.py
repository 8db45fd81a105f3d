"""What `tailproof check` shows of a certificate."""
