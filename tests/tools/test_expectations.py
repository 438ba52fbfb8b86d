from declarative_dep import Grammar
from declarative_dep.tools.expectations import failure, own_cases, quick_reason
from tests.helpers.samples import NO_REDUCE


def test_a_failed_expectation_comes_with_its_explanation(ddep, write):
    text = """include "waiter".
expect "bring meal the" parses some.
expect "bring the meal" parses 2.
expect "bring the meal of the day" best where head(4) = 3 or (head(4) = 2).
expect "bring the meal" parses 1 where not (head(2) = 1)."""
    result = ddep("test", write("g.dg", text))
    assert result.code == 1 and "5 passed, 3 failed" in result.err
    assert all(part in result.out for part in ("g.dg:2:1", "only on its left", "found 1", "at -0.5, loses to another"))


def test_files_mark_bad_sentences_with_a_star(ddep, write):
    result = ddep(
        "test", "waiter", write("s.txt", "bring the meal\n*meal the\n* bring a meal\n2 : bring meal to table\n")
    )
    assert "7 passed, 1 failed" in result.err and 's.txt:3: "bring a meal": expected no analysis' in result.out


def test_a_file_of_systems_is_verified(ddep, write):
    result = ddep("test", write("s.dg", NO_REDUCE))
    assert result.code == 1 and "builds neither" in result.out


def test_against_shows_what_was_gained(ddep, write):
    result = ddep("test", write("g.dg", 'include "waiter". verb -> noun as iobject right.'), "--against", "waiter")
    assert result.code == 1 and "1 -> 2 analyses\n  gained 1:" in result.out and "iobject" in result.out
    assert ddep("test", "waiter", "--against", "waiter").code == 0


def test_every_verdict_comes_before_any_reason(ddep, write):
    text = 'include "waiter".\nexpect "bring meal the" parses some.\nexpect "bring the meal" parses 0.\n'
    first, second, _, heading, *_ = ddep("test", write("g.dg", text)).out.splitlines()
    assert first.endswith("expected an analysis, found none") and second.endswith("expected no analysis, found 1")
    assert heading.startswith("Why ") and heading.endswith("g.dg:2:1 fails:")


def test_a_failure_has_a_quick_reason():
    grammar = Grammar.from_text('include "waiter". expect "bring meal the" parses some.')
    (failed,) = filter(None, (failure(grammar, case, None) for case in own_cases(grammar)))
    assert "waiter.dg:14: meal (2) could take the (3) as det, only on its left." in quick_reason(grammar, failed)
