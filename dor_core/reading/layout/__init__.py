"""The second stage: where the table lies in the grid, and what heads each of its columns."""
