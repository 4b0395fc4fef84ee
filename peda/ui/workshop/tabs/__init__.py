"""The workshop's tabs and their panels."""
