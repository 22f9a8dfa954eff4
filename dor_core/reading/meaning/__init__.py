"""The last stage: which of the table's columns are indicators, and what the others are."""
