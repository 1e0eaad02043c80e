"""The defining evaluator: one value at a time, as a sympy expression."""
