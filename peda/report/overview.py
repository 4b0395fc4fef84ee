"""The parts that `overview.ipynb` and users' copies of it call."""

from peda.report.content.overview import across, finding, ranking, small_multiples

__all__ = ["across", "finding", "ranking", "small_multiples"]
