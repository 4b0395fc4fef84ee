"""The subcommands of `peda`. Heavy libraries are imported only by the command that needs them."""
