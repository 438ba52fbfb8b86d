"""Grammars and sentences that several test modules use."""

import subprocess
import sys

ANY_TREE = "root -> _. _ -> _."
SIDES = ["prolog", "python"]

TREEBANK = """\
# sent_id = 1
# text = The café's closed.
1\tThe\tthe\tDET\tDT\tDefinite=Def|PronType=Art\t2\tdet\t2:det\t_
2-3\tcafé's\t_\t_\t_\t_\t_\t_\t_\t_
2\tcafé\tcafé\tNOUN\tNN\tNumber=Sing\t4\tnsubj\t4:nsubj\t_
3\t's\tbe\tAUX\tVBZ\t_\t4\tcop\t4:cop\t_
4\tclosed\tclosed\tADJ\tJJ\tDegree=Pos\t0\troot\t0:root\tSpaceAfter=No
4.1\tis\tbe\tAUX\tVBZ\t_\t_\t_\t4:cop\t_
5\t.\t.\tPUNCT\t.\t_\t4\tpunct\t4:punct\t_

# sent_id = 2
1\t10 000\t10 000\tNUM\tCD\t_\t2\tnummod\t_\t_
2\twhich\twhich\tPRON\tWDT\tPronType=Int,Rel\t0\troot\t_\t_

"""


def words(n):
    return [f"w{number}" for number in range(1, n + 1)]


def engines_for(projective):
    return ["prolog", "python", "python:mst", *(["python:cky"] if projective else [])]


def summary(trees):
    """What a set of analyses is compared by."""
    return sorted((t.heads, t.labels, tuple(c or "" for c in t.categories), round(t.score, 6) + 0.0) for t in trees)


def run_python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120, **options)


def run_swipl(*arguments, **options):
    command = ["swipl", "-q", "--on-error=status", "--on-warning=status", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, stdin=subprocess.DEVNULL, **options)
