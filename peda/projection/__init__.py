"""A `Country`, a scenario spelt out as yearly paths, the batch runner, and the `Result`."""
