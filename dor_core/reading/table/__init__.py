"""The last stage: units by indicators, for one period or for all."""
