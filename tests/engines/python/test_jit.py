from tests.helpers.processes import run_python

HEADER = "from declarative_dep.engines.python.jit import jit\n"
RUN = "from kernels.outer import outer; print(outer(), len(outer.stats.cache_hits))"


def test_kept_code_is_dropped_when_a_kernel_that_it_calls_changes(write, tmp_path):
    write("kernels/__init__.py", "")
    write("kernels/outer.py", HEADER + "from kernels.inner import inner\n@jit\ndef outer(): return inner()")
    write("kernels/inner.py", HEADER + "@jit\ndef inner(): return 1")
    assert [run_python(RUN, cwd=tmp_path).stdout for _ in range(2)] == ["1 0\n", "1 1\n"]
    write("kernels/inner.py", HEADER + "@jit\ndef inner(): return 22")
    assert run_python(RUN, cwd=tmp_path).stdout == "22 0\n"
