"""Legal and damaged traces, made without `vpanel gen` so that they share none of its blind spots."""
