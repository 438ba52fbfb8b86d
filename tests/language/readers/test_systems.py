import re

import pytest

from declarative_dep import DeclarativeDepError
from declarative_dep.language.readers.grammar import read_rules
from declarative_dep.support.errors import Notice
from tests.helpers.samples import OWN_SYSTEM, changed_system


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("=> [b | S], B.", "=> [b | S].", ":7:27: error: this system has 2 lists, and here are 1"),
        ("=> [b | S], B.", "=> [c | S], B.", "c stands for nothing here"),
        ("=> [b | S], B.", "=> [b | S], _.", "_ stands for nothing here"),
        ("=> [b | S], B.", "=> [S | S], B.", "S is a list, not a word"),
        ("initial [root]", "initial root", "root is a word, not a list"),
        ("sh: S,", "sh: S ++ T,", "++ and reverse belong after =>"),
        ("=> [b | S], B.", "=> [b | sort(S)], B.", "There is only reverse"),
        ("arc s -> b", "arc s -> B", "B is a list, not a word"),
        ("arc s -> b", "arc s -> root", "root cannot depend on s"),
        ("if attached(s)", "if attached(t)", "t is not declared"),
        ("if attached(s)", "if complete(s)", "no function called complete here"),
        ("if attached(s)", "if attached(s) = 1", "is a condition, not a value"),
        ("  re: ", "  sh: ", "already a transition called sh"),
        ("end.", "oracle la if can_head(s, b). end.", "no function called can_head here"),
        ("end.", "oracle la. oracle ra. end.", "already a policy called oracle"),
        ("end.", "end." + OWN_SYSTEM, "already a system called mine"),
        ("system mine", "system constraints", "is an engine already"),
        ("B       => S", "B -> S", "A transition is written with =>"),
    ],
)
def test_slips(old, new, message):
    with pytest.raises(DeclarativeDepError, match=re.escape(message)):
        read_rules(changed_system(old, new))


def test_advice_for_a_transition_that_is_gone_is_a_warning():
    with pytest.warns(Notice, match="no transition called swap"):
        (system,) = read_rules(changed_system("end.", "oracle la else swap else sh. end.")).systems
    assert [advice.transition.name for advice in system.oracle.advice] == ["la", "sh"]
