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


CROSSING_SYSTEMS = ["swap", "covington"]
PROJECTIVE_SYSTEMS = ["nivre", "arc_eager", "arc_standard", "manning", "arc_hybrid", "covington_projective"]
SYSTEMS = PROJECTIVE_SYSTEMS + CROSSING_SYSTEMS

OWN_SYSTEM = """
system mine(stack, buffer)
  initial [root], words.
  la: [s | S], [b | B] => S, [b | B]      arc b -> s  if not attached(s).
  ra: [s | S], [b | B] => [b, s | S], B   arc s -> b.
  re: [s | S], B       => S, B            if attached(s).
  sh: S, [b | B]       => [b | S], B.
  final _, [].
end.
"""


def changed_system(old, new):
    assert old in OWN_SYSTEM
    return OWN_SYSTEM.replace(old, new)


NO_REDUCE = changed_system("  re: ", "  # ")
LOOPING = changed_system("  la: ", "  back: [s | S], B => S, [s | B].\n  la: ")
GROWING = changed_system("  la: ", "  twice: [s | S], B => [s, s | S], B.\n  la: ")


def treebank(*trees):
    """CoNLL-U from sentences whose words are written form/head/label."""
    rows = ([(number, *word.split("/")) for number, word in enumerate(tree.split(), 1)] for tree in trees)
    return "".join("".join("{}\t{}\t_\t_\t_\t_\t{}\t{}\t_\t_\n".format(*row) for row in own) + "\n" for own in rows)


def words(n):
    return [f"w{number}" for number in range(1, n + 1)]


def engines_for(projective):
    return ["prolog", "python", "python:mst", *(["python:cky"] if projective else [])]


def search_engines_for(projective):
    return [f"prolog:{name}" for name in ("constraints", *(SYSTEMS if projective else CROSSING_SYSTEMS))]


def summary(trees):
    """What a set of analyses is compared by."""
    return sorted((t.heads, t.labels, tuple(c or "" for c in t.categories), round(t.score, 6) + 0.0) for t in trees)


def run_python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120, **options)


def run_swipl(*arguments, **options):
    command = ["swipl", "-q", "--on-error=status", "--on-warning=status", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, stdin=subprocess.DEVNULL, **options)
