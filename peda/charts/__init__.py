"""What charts show, described once. `ui.kit.charts` draws them with bqplot, `pictures` with matplotlib."""
