"""What the charts show, described once. `ui.draw` draws them with bqplot, `report.draw` with matplotlib."""
