"""The page of one of the classic studies."""
