"""Static charts and PDF reports."""
