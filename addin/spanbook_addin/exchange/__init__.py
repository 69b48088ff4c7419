"""Workbooks in other hands: verifying stored results, comparing two workbooks, and copies for issue."""
