"""Treebanks that are hard to draw."""

MARKUP = "</script><b>&amp;\"'"
TEX = r"\bad{a_b}$&#%^~<>|"

CROSSING = """A DET 2 det; hearing NOUN 4 nsubj:pass; is AUX 4 aux; scheduled VERB 0 root;
    on ADP 7 case; the DET 7 det; issue NOUN 2 nmod; today NOUN 4 obl:tmod"""
MISPARSED = CROSSING.replace("2 nmod", "4 obl").replace("NOUN 4 obl:tmod", "ADV 4 advmod")
HEBREW = "הילד NOUN 2 nsubj; אכל VERB 0 root; תפוח NOUN 2 obj"
WIDE = "中华人民共和国 X 2 a; WWWWWWWWWWWWWWWW X 0 root; i X 4 a:very:long:label:indeed; i X 2 b; i X 0 another:root"

GOLD_PHRASES = "(S (NP-SBJ (PRP I)) (VP (VBD saw) (NP (NP (NNS men)) (PP (IN with) (NN hair))) (NP (-NONE- *T*))))"
MISPARSED_PHRASES = "(S (NP (PRP I)) (VP (VP (VBD saw) (NP (VB men))) (PP (IN with) (NN hair))))"


def conllu(*sentences):
    """A sentence lists each word's form, tag, head and label, with `; ` between words."""
    lines = []
    for sentence in sentences:
        for number, word in enumerate(" ".join(sentence.split()).split("; "), 1):
            form, tag, head, label = word.split()
            lines.append(f"{number}\t{form}\t_\t{tag}\t_\t_\t{head}\t{label}\t_\t_\n")
        lines.append("\n")
    return "".join(lines)
