"""The parts of the Classes page, and the ways in to it."""
