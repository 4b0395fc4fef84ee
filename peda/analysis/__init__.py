"""Questions about a projection: why, what it would take, how sure, and whether it was ever right.

Each answer keeps numbers only, and words its `finding` in the language in use when that is read.
"""
