"""A numeral that a program may take both as a number and as an atom is never taken so in silence."""

import pytest

WARNING = "the word 2 is read both as the number 2 and as the atom '2'"


@pytest.mark.parametrize(
    ("program", "analyses", "is_warned"),
    [
        ("s(n) --> [2].\ns(a) --> ['2'].", 2, True),
        ("s(X) --> [X], {w(X)}.\nw(2). w('2').", 2, True),
        ("s(n) --> [X], {number(X)}.\ns(a) --> ['2'].", 2, True),
        ("s(X) --> [X].\ns(a) --> ['2'].", 3, True),
        ("s(a) --> ['2'].", 1, False),
        ("s(n) --> [2].\ns(a) --> ['3'].\ns(b) --> [3].", 1, False),
        ("s(N) --> [X], {atom_number(X, N)}.\ns(a) --> ['2'].", 2, False),
    ],
)
def test_a_numeral_with_two_readings_is_reported(ddep, write, program, analyses, is_warned):
    _, out, err = ddep("count", write("g.pl", program), "2", "--start", "s")
    assert (int(out), WARNING in err) == (analyses, is_warned)


DIGITS = "".join(f"s(d) --> ['{digit}'].\n" for digit in range(10))


@pytest.mark.parametrize(
    ("program", "sentence", "results"),
    [
        ("s(X) --> ['2'], [X].", "2 2", {"s(2)", "s('2')"}),
        ("s(X) --> ['2'], [X].", "2 3", {"s(3)"}),
        ("s(X) --> a(X), [X].\na('2') --> [].", "2", {"s('2')"}),
        ("s(X) --> w(X), w(X), ['7'].\nw(X) --> [X].", "7 7 7", {"s(7)", "s('7')"}),
        ("s(x) --> [X, X, _], ['2'].", "2 2 2 2", {"s(x)"}),
        (DIGITS + "s([A, B, C, D]) --> [A, B, C, D].", "a b c 1", {"s([a,b,c,1])", "s([a,b,c,'1'])"}),
    ],
)
def test_a_variable_takes_both_readings_on_every_engine(ddep, write, program, sentence, results):
    path = write("g.pl", program)
    assert ddep("compare", path, sentence).code == 0
    lines = ddep("parse", path, sentence, "--all").out.splitlines()
    assert sorted(line.removeprefix("Result: ") for line in lines if line.startswith("Result")) == sorted(results)
