"""FAO's figures as the World Bank republishes them: its service, its downloads, and the saved file."""
