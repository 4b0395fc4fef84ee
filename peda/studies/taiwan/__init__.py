"""The Taiwan model of 1979."""
