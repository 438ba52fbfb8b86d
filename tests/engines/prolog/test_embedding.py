"""Prolog's start and end, and its life beside the user's settings and a program that uses pyswip itself."""

import os

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from tests.helpers.processes import run_python
from tests.helpers.samples import ANY_TREE

# Holds Prolog's start half way, at the import that follows PL_initialise, until the process has begun to end.
HALF_STARTED = """
import os, signal, sys, threading, time
from declarative_dep import Grammar, cli
from declarative_dep.engines.prolog.bridge.session import session

held, signals = threading.Event(), {}
def hold(event, details):
    if event == "import" and details[0] == "pyswip.easy" and not held.is_set():
        held.set()
        while threading.main_thread().is_alive():
            time.sleep(0.01)
        for number in signals:
            time.sleep(0.1)
            os.kill(os.getpid(), number)
        time.sleep(0.1)
        print("released", flush=True)
sys.addaudithook(hold)
session().post("true")
assert held.wait(60)
"""
BAD_GRAMMAR = "sys.argv[1:] = ['parse', 'bad.dg', 'a']; cli.main()"
# It is pressed again if need be, since Python can miss a signal that comes just as it begins to wait.
CTRL_C = """
def press():
    time.sleep(0.3)
    while threading.main_thread().is_alive():
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(5)
threading.Thread(target=press, daemon=True).start()
sys.argv[1:] = ['parse', 'waiter', 'bring']; cli.main()
"""


@pytest.mark.parametrize(
    ("ending", "signals", "code"),
    [
        (BAD_GRAMMAR, "[]", 2),
        (BAD_GRAMMAR, "[signal.SIGINT, signal.SIGTERM]", 2),
        (CTRL_C, "[]", 130),
        ("pass", "[]", 0),
    ],
    ids=["error", "signals while ending", "ctrl-c", "end of a program"],
)
def test_a_process_can_end_while_prolog_starts(write, ending, signals, code):
    result = run_python(HALF_STARTED.format(signals) + ending, cwd=write("bad.dg", "root -> a").parent)
    assert (result.returncode, result.stdout) == (code, "released\n")
    assert "Traceback" not in result.stderr


def test_the_users_init_file_and_packs_are_left_out(write, tmp_path):
    for folder in (".config/swi-prolog", ".local/share/swi-prolog/pack/mine/prolog"):
        (tmp_path / folder).mkdir(parents=True)
    write(".config/swi-prolog/init.pl", ":- set_prolog_flag(double_quotes, chars).\n:- writeln(init).")
    write(".local/share/swi-prolog/pack/mine/pack.pl", "name(mine).")
    write(".local/share/swi-prolog/pack/mine/prolog/mine.pl", ":- module(mine, []).")
    result = run_python(
        "from declarative_dep import Grammar\n"
        "from declarative_dep.engines.prolog.bridge.session import session\n"
        "g, goal = Grammar.load('waiter'), r'\\+ exists_source(library(mine))'\n"
        "print(g.count('bring', engine='prolog'), list(g.query(goal)), session().call(goal))",
        env={**{name: value for name, value in os.environ.items() if "XDG" not in name}, "HOME": str(tmp_path)},
    )
    assert (result.stdout, result.stderr) == ("1 [{}] \n", "")


@pytest.mark.parametrize("first", ["", "g.count('a', engine='prolog')"], ids=["its Prolog", "our Prolog"])
def test_a_program_with_its_own_flags_and_predicates_parses_inside_its_own_query(first):
    result = run_python(f"""
from declarative_dep import Grammar
g = Grammar.from_text({ANY_TREE!r})
{first}
from pyswip import Prolog
flags = dict(double_quotes='chars', occurs_check='error', prefer_rationals='true', unknown='fail', autoload='false')
goals = [f'set_prolog_flag({{name}}, {{value}})' for name, value in [*flags.items(), ('var_prefix', 'true')]]
for goal in ['assertz(last(_, mine))', 'assertz(numlist(_, _, mine))', *goals]:
    list(Prolog.query(goal))
for found in Prolog.query('between(2, 3, _N)'):
    print(*(len(list(g.parse(['a'] * found['_N'], engine=name))) for name in ('prolog', 'prolog:arc_eager')))
print(len(list(Grammar.from_text('s --> s, s. s --> "a".').parse('a a a', engine='prolog'))))
print(len(list(Prolog.query('"ab" = [a, b], last([], mine), current_prolog_flag(occurs_check, error)'))))
""")
    assert result.stdout == "2 2\n7 7\n2\n1\n", result.stderr


def test_a_consulted_program_may_redefine_library_predicates(write):
    path = write("mine.pl", "reverse(_, mine).\nexclude(_, _, mine).\nfoldl(_, _, _, mine).")
    assert list(Grammar.load("waiter").query("reverse([], X)", consult=path)) == [{"X": "mine"}]


@pytest.mark.parametrize(
    "goal",
    ["abort", "throw(unwind(halt(0)))", "ddep_toplevel:bounded(throw(unwind(abort)), _, 1, 1000000, _, _)"],
)
def test_halt_and_abort_are_not_taken_for_errors(goal):
    """Recent versions of SWI-Prolog raise these unwind/1 terms themselves."""
    with pytest.raises(DeclarativeDepError, match="halted"):
        list(Grammar.load("waiter").query(goal))
