"""The parts that `brief.ipynb` and users' copies of it call."""

from peda.report.content.brief import finding, how_to_read, hunger_curve, pyramids, so_what, what_changed

__all__ = ["finding", "how_to_read", "hunger_curve", "pyramids", "so_what", "what_changed"]
