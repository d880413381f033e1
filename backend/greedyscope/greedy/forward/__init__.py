"""FORWARD's five parts, one module each."""
