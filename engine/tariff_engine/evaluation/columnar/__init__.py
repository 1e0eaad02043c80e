"""The fast evaluator: many values at a time, in integer arrays."""
