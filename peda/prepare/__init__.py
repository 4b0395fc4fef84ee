"""From summary figures to a `Country` (manual, chapter 5)."""
