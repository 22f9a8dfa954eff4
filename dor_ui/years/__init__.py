"""The parts of the Years page."""
