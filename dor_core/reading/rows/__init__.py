"""The fourth stage: which rows are units, and which only sum them up."""
