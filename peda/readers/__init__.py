"""From users' files to summary figures."""
