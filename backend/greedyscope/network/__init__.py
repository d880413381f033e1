"""The network document, its validation, and the balanced problem that the engine solves."""
