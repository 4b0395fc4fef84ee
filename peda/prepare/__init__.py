"""From summary figures and users' files to a `Country` (manual, chapter 5)."""
