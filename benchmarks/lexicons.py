"""One sentence under a large lexicon file, against one under a small grammar."""

import os
from itertools import islice, product
from statistics import median
from unittest.mock import patch

from harness import Row, measured

ROWS = 150_000
SENTENCE = "bring the meal to the table"


def rows(data, scratch):
    syllables = [consonant + vowel for consonant, vowel in product("bdfgklmnprstvz", "aeiou")]
    stems = islice(map("".join, product(syllables, repeat=3)), ROWS // 3)
    forms = (("", "noun", "Number=Sing"), ("s", "noun", "Number=Plur"), ("d", "verb", "Tense=Past"))
    lines = (f"{stem}{end}\t{category}\t{stem}\t-0.5\t{own}\n" for stem in stems for end, category, own in forms)
    (scratch / "large.tsv").write_text("form\tcategory\tlemma\tweight\tfeatures\n" + "".join(lines))
    (grammar := scratch / "large.dg").write_text('include "waiter". lexicon "large.tsv".')
    commands = ("parse", "waiter", SENTENCE), ("parse", grammar, SENTENCE.replace("meal", "bababas"))
    with patch.dict(os.environ, DDEP_CACHE=str(scratch / "cache")):
        for index in scratch.glob("cache/lexicons/*"):
            index.unlink()
        _, first = (measured("ddep", *command)[0] for command in commands)
        turns = [[measured("ddep", *command)[0] for command in commands] for _ in range(7)]
    small, large = map(median, zip(*turns))
    figure = (
        f"{large:.2f} s, {large / small:.2f} times `waiter`; {first:.1f} s on the first run, which builds the index"
    )
    yield Row("One sentence under a lexicon file of 150,000 rows", figure, "at most 2 times", large <= 2 * small)
