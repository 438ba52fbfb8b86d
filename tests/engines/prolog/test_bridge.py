import gc
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.engines.prolog.bridge.program import Program
from declarative_dep.engines.prolog.bridge.session import session
from tests.helpers.processes import run_python
from tests.helpers.samples import ANY_TREE, words

PRELUDE = f"from declarative_dep import Grammar, LimitError; g = Grammar.from_text({ANY_TREE!r})\n"


def how_many(goal):
    return int(session().call(f"aggregate_all(count, {goal}, N), number_string(N, Text)"))


def test_enumerations_interleave():
    grammar = Grammar.from_text(ANY_TREE)
    rows = list(zip(*(grammar.parse(words(5)) for _ in range(20)), strict=True))
    assert len(set(rows)) == 143
    assert all(len(set(row)) == 1 for row in rows)


def test_abandoned_enumerations_and_grammars_are_freed():
    gc.collect()
    goals = ("thread_property(_, status(_))", "clause(_:drule(_, _, _, _, _), _)")
    before = list(map(how_many, goals))
    open_ones = [Grammar.from_text(ANY_TREE).parse(words(12)) for _ in range(20)]
    assert all(next(trees) for trees in open_ones)
    assert how_many(goals[0]) == before[0] + 20
    del open_ones
    gc.collect()
    assert list(map(how_many, goals)) == before


def test_an_enumeration_outlives_its_grammar():
    trees = Grammar.from_text(ANY_TREE).parse(words(6))
    next(trees)
    gc.collect()
    assert Grammar.load("waiter").count("bring", engine="prolog") == 1
    assert len(list(trees)) == 727


def test_threads_share_a_grammar_and_can_hand_an_enumeration_on():
    grammar = Grammar.from_text(ANY_TREE)
    trees = grammar.parse(words(6))
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda n: len(set(grammar.parse(words(n)))), [4, 5, 6] * 10)) == [30, 143, 728] * 10
        assert len({tree for _ in range(8) for tree in pool.submit(list, islice(trees, 91)).result()}) == 728


@pytest.mark.parametrize(
    "word", ["it's", 'a"b', "back\\slash", "nul\0", "\n", "%p", "猫", "😀", "'). halt. ('", "-", "\ud800"]
)
def test_any_word_crosses_the_bridge_as_data(word):
    escaped = "".join(f"\\U{ord(character):08x}" for character in word.replace("\ud800", "x"))
    grammar = Grammar.from_text(f'root -> "{escaped}" as `{escaped}`.')
    assert [tree.labels for tree in grammar.parse([word])] == [(word,)] * (word != "\ud800")


def test_clauses_that_do_not_load_are_an_error():
    with pytest.raises(DeclarativeDepError, match="did_not_load"):
        Program("broken(.")


def test_running_out_of_memory_is_a_limit(monkeypatch):
    grammar = Grammar.from_text(ANY_TREE)
    monkeypatch.setenv("DDEP_LIMITS", "prolog_mb=1")
    with pytest.raises(LimitError, match="prolog_mb=1"):
        grammar.count(words(150), engine="prolog")
    assert grammar.count(words(3), engine="prolog") == 7


def test_ctrl_c_stops_a_search_and_prolog_goes_on():
    code = PRELUDE + (
        "g.count('a', engine='prolog')\n"
        "try: print(flush=True); g.count(['a'] * 900, engine='prolog')\n"
        "except KeyboardInterrupt: print(g.count('a b c', engine='prolog'))"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=60)[0], process.returncode) == ("7\n", 0)


def test_a_process_can_end_with_searches_open():
    result = run_python(PRELUDE + "kept = [g.parse(['a'] * 12) for _ in range(5)]; list(map(next, kept * 50)); exit(7)")
    assert (result.returncode, result.stderr) == (7, "")


def test_a_forked_child_can_parse_and_time_out():
    result = run_python(
        PRELUDE + "import os; kept = g.parse('a b c d'); next(kept)\n"
        "if os.fork(): os.wait(); print(len(list(kept)))\n"
        "else:\n"
        "    try: g.count(['a'] * 300, engine='prolog', timeout=0.2)\n"
        "    except LimitError: print(g.count('a b c', engine='prolog'), flush=True)"
    )
    assert result.stdout == "7\n29\n"


def test_starting_prolog_disturbs_nothing():
    result = run_python(
        "import locale, sys; before = sys.exit, locale.setlocale(locale.LC_ALL)\n"
        "from declarative_dep import Grammar\n"
        "print(Grammar.from_text('root -> \"\\u732b\".').count('\\u732b', engine='prolog'))\n"
        "print(before == (sys.exit, locale.setlocale(locale.LC_ALL)))",
        env={**os.environ, "LC_ALL": "C"},
    )
    assert result.stdout == "1\nTrue\n"


def test_a_wrong_home_is_an_error_and_no_crash(tmp_path):
    result = run_python(PRELUDE + "g.parse('a', engine='prolog')", env={**os.environ, "SWI_HOME_DIR": str(tmp_path)})
    assert result.returncode == 1
    assert "not SWI-Prolog's home" in result.stderr
