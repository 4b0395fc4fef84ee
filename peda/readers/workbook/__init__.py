"""The country workbook: its fields, and writing and reading it."""
