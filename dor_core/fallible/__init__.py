"""Judgements read as estimates: a posterior over value functions, and draws from it.

Arrays here have one column for each chain. A step that maps coordinates onward also returns its `Pullback`, which takes
the gradient with respect to the result back to the gradient with respect to those coordinates.
"""
