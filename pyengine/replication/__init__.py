"""The papers' printed figures, set beside what the production code computes."""
