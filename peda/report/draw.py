"""A chart as a picture, for users' notebooks."""

from peda.charts.pictures import picture

__all__ = ["picture"]
