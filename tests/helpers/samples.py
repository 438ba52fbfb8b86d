"""Grammars and sentences that several test modules use."""

ANY_TREE = "root -> _. _ -> _."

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
