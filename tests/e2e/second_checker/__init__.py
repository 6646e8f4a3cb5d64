"""A second checker, written from docs/rules.md and docs/power-rules.md alone. Keep it so: never port the C to it."""
