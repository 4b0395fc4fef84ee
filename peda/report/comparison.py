"""The parts that `comparison.ipynb` and users' copies of it call."""

from peda.report.content.comparison import compared, finding, outcomes, pyramids, side_by_side, stories

__all__ = ["compared", "finding", "outcomes", "pyramids", "side_by_side", "stories"]
