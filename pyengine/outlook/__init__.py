"""Where each plan stands today, and what could happen to it."""
