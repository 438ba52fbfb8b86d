"""A numeral that a program may take both as a number and as an atom is never taken so in silence."""

import pytest

WARNING = "the word 2 is read both as the number 2 and as the atom '2'"


@pytest.mark.parametrize(
    ("program", "analyses", "is_warned"),
    [
        ("s(n) --> [2].\ns(a) --> ['2'].", 2, True),
        ("s(X) --> [X], {w(X)}.\nw(2). w('2').", 2, True),
        ("s(n) --> [X], {number(X)}.\ns(a) --> ['2'].", 2, True),
        ("s(X) --> [X].\ns(a) --> ['2'].", 2, True),
        ("s(a) --> ['2'].", 1, False),
        ("s(n) --> [2].\ns(a) --> ['3'].\ns(b) --> [3].", 1, False),
        ("s(N) --> [X], {atom_number(X, N)}.\ns(a) --> ['2'].", 2, False),
    ],
)
def test_a_numeral_with_two_readings_is_reported(ddep, write, program, analyses, is_warned):
    _, out, err = ddep("count", write("g.pl", program), "2", "--start", "s")
    assert (int(out), WARNING in err) == (analyses, is_warned)
