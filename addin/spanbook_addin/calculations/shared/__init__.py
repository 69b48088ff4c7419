"""What the calculations have in common: kinds of column, tables, limits, and the parts of a report."""
