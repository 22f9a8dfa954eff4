"""The third stage: what each column is for, and the numbers in it."""
