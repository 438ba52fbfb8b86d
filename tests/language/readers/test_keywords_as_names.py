"""A word that became a keyword is still a name wherever a grammar could already use it as one."""

import re

import pytest

from declarative_dep.language.readers.grammar import read_rules

KEYWORDS = ["class", "order", "is", "has", "count", "under", "below", "between", "nonprojective", "like", "lexicon"]
SYSTEM = """root -> _. _ -> _.
system s(stack, buffer) initial [root], words.
  la: [s | S], [b | B] => S, [b | B] arc b -> s if not attached(s) and cat(s) = cat.
  ra: [s | S], [b | B] => [b, s | S], reverse(B) arc s -> b if b[f] = v and s < b.
  sh: S, [b | B] => [b | S], B.
  final _, [].
  oracle la if gold_head(s) = b and order(s) < order(b) else ra at [s | S], B else sh.
  guide g: la else ra else sh.
end."""
USES = [
    '@ --> "a". @[@=@|x] --> "b" | "c". root -> @.',
    '@ --> "a".\nstart @.\ns --> @, ^@[@=?@] | [@, @] | @ prob 0.5.\n@ --> @, @.',
    "root -> @. @ -> @ as @ left. @ <- @ as a | @. @ | b -> b | @ as @ | a weight 1.",
    "@[@=?@] -> b[@=?@] as @ if dep < 3.",
    "table | head | dependent | label |\n| @ | @, @[@=@] | @ |\n| root | @ | @, a |\nend. @ -> a.",
    "a -> b. valency @: @ 1, a | @ 0..1. valency @[@=@] | @: @ 1.. . unique @, a | @. unique @.",
    "a -> b if dep[@] = @ and @ = cat(head) or not @ != cat(dep) and cat(dep) in (@, @) implies (@ = dep[@]).",
    "a -> b if between(head, dep, @) = 0 and 1 > between(dep, head, @). a -> b if @ in (cat(dep), @).",
    "a -> b. constraint @(x): label(x) = @ implies (cat(x) = @). constraint @(x, y) penalty 1: @ = label(y).",
    "a -> b. constraint c(@): @ < head(@) and @[f] = v or not @ = root or (@ in (1, 2)) implies @ > 1.",
    "a -> b. constraint c(x, @): between(@, x, a) < distance(@, x) and label(@) = a and head(x) = @.",
    'a -> b. expect "a" parses 1 where label(1) = @ and @ = cat(1). expect "a" best where 1[@] = @.',
    *(re.sub(rf"\b{name}\b(?!\(s\))", "@", SYSTEM) for name in "s b S B stack buffer la ra sh g cat f v".split()),  # noqa: SIM905
]


def meaning(text):
    """The statements without their places and texts."""
    rules = read_rules(text)
    kinds = (rules.entries, rules.phrase_rules, rules.drules, rules.valencies, rules.constraints, rules.systems)
    shown = repr([rules.settings, *kinds, rules.expectations])
    return re.sub(r"column=\d+|text=('(\\.|[^'\\])*'|\"(\\.|[^\"\\])*\")", "", shown)


@pytest.mark.parametrize("use", USES)
def test_a_keyword_means_what_any_other_name_would(use):
    plain = meaning(use.replace("@", "zzz"))
    assert "zzz" in plain
    for keyword in KEYWORDS:
        assert meaning(use.replace("@", keyword)) == plain.replace("zzz", keyword), keyword
