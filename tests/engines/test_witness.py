from dataclasses import replace

from declarative_dep import Grammar

TEACHER = """\
s(s(N, V)) --> n(N), v(V).
n(otters) --> [otters].
v(dive) --> [dive].
v(swim) --> [swim].
"""


def test_left_recursion_is_explained_with_its_clause(ddep, write):
    path = write("x.pl", "s(x) --> [x].\nt --> t, [y].\ns(m(A, B)) --> s(A), [-], s(B).\n")
    result = ddep("compare", path, "x - x")
    assert result.code == 0 and "Plain Prolog loops after 1 answer" in result.out and "x.pl:3  s(m(A" in result.out


def test_an_answer_found_twice_is_explained_with_its_clauses(write):
    grammar = Grammar.load(write("x.pl", "s --> n.\nn --> [a].\nn --> [a].\nn --> [W], { member(W, [b, b]) }.\n"))
    assert grammar.count("a") == 1
    first, second = (str(grammar.compare(word)) for word in "ab")
    assert "the answer s twice, because both" in first and "x.pl:2" in first and "x.pl:3" in first
    assert "in more than one way" in second and "x.pl:4" in second


def test_the_witness_notices_a_lost_rule(write):
    rules = Grammar.load(write("x.pl", TEACHER)).solver.rules
    comparison = Grammar(replace(rules, entries=rules.entries[:-1])).compare("otters swim")
    assert not comparison.agree and "phrase/2 gives s(s(otters,swim)), and prolog does not" in str(comparison)


def test_a_students_dcg_is_marked_by_its_results(ddep, write):
    def marked(text, teacher=TEACHER):
        return ddep("compare", write("t.pl", teacher), "--with", f"{write('mine.pl', text)}:top", "--up-to", "2")

    right = "top(s(otters, V)) --> [otters, V], { memberchk(V, [dive, swim]) }."
    assert marked(right).code == 0
    wrong = marked(right.replace("s(otters, V)", "s(V, otters)"))
    assert wrong.code == 1 and "It gives top(s(dive,otters))" in wrong.out and "misses the answer s(s(" in wrong.out
    looping = marked(TEACHER.replace("s(s(", "top(s(") + "v(V) --> v(V), [dive].", right.replace("top", "s"))
    assert looping.code == 1 and "left-recursive" in looping.out and "mine.pl:5" in looping.out
