"""The India model of 1983."""
