"""World3's population sector of 1974."""
