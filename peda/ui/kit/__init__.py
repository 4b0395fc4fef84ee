"""What every page is made of: controls, charts, the grid and the page itself."""
