import pytest

from declarative_dep.support.bundle import bundled_grammars

LEXICON = 'det --> "the".\nnoun[num=sg] --> "dog".\nverb[num=sg] --> "barks".\n'
BASE = LEXICON + "root -> verb.\nverb -> noun as subject.\nnoun -> det as det.\n"
AGREEING = BASE + "verb -> noun[num=sg] as object.\n"
NEAR_SLIPS = (
    BASE
    + """noun[form=Cat] --> "cat". noun[form=cows] --> _ like "*s". noun --> "*" | _ like "*$" | _ like ".*".
verb[num=?n] -> noun[num=?n] | det as object."""
)
PHRASES = LEXICON + "s --> np, verb.\nnp --> det, noun.\n"
WITH_CLASSES = """class noun = NOUN | PROPN.  class core = nsubj | obj | iobj.  class subject = noun[Case=Nom].
root -> VERB.  VERB -> noun as nsubj | obj.  VERB -> subject as subject.
unique core, subject.  order VERB[Mood=Imp]: ^ < core.  order VERB[Mood=Ind]: nsubj < ^ < obj.
constraint k(x): label(x) in (core) implies x is noun and count(d below x: d is noun) <= 1."""


@pytest.mark.parametrize("name", bundled_grammars())
def test_bundled_grammars_have_no_findings_and_meet_their_expectations(ddep, name):
    assert ddep("check", name)[:2] == (0, "")
    assert ddep("test", name)[:2] == (0, "")


@pytest.mark.parametrize(
    ("text", "finding"),
    [
        (BASE + "verb -> nuon as object.", "7:9: warning: no word or phrase has the category nuon; did you mean noun?"),
        (BASE + 'nuon --> "cat".', "7:1: warning: no rule uses the category nuon; did you mean noun?"),
        (BASE + "unique subjcet.", "7:8: warning: no rule gives the label subjcet; did you mean subject?"),
        (
            BASE + "verb -> noun[nmu=sg] as x.",
            "7:14: warning: no word or phrase has the feature nmu; did you mean num?",
        ),
        (BASE + "verb -> noun[num=sgl] as x.", "has the num value sgl; did you mean sg?"),
        (
            "root -> VERB.\nVERB -> NOUN.\nNOUN -> NOUN.\nVERB -> NUON.",
            "4:9: warning: the category NUON stands only here",
        ),
        (BASE + "root -> noun left.", "no word stands to the left of the root"),
        (BASE + "verb -> det left if head < dep.", "its condition never holds"),
        (BASE + "verb -> det as x. valency verb: x 0.", "allows its head no such dependent"),
        (BASE + 'adj --> "big". adj -> det.', "no chain of rules leads from the root to adj"),
        (BASE + "verb -> noun[num=sg] as subject left weight -1.", "g.dg:5 covers it, with a higher weight"),
        (BASE.replace("root -> verb.", ""), "no rule has the root as its head"),
        (BASE + "valency det: subject 1.", "no rule gives det a dependent as subject"),
        (
            BASE.replace("verb -> noun", "verb[num=?n] -> noun[num=?n]").replace(
                "noun -> det", "noun[num=?n] -> det[num=?n]"
            )
            + 'noun --> "sheep".',
            "7:10: warning: agreement in num will not carry through this noun",
        ),
        (PHRASES + "np --> s.\ns --> np.", "the cycle"),
        (PHRASES + "s --> np, e.\ne --> e, det.", "none of them ever comes down to words"),
        (PHRASES + "np --> noun prob 0.5.", "the probabilities of np add up to 1.5"),
        (PHRASES + "np --> det, noun weight -1.", "g.dg:5 is the same"),
        (PHRASES + 'det[num=pl] --> "these".\nnp --> noun[num=pl].', "nothing is noun[num=pl]"),
        (BASE + "class c = nuon | det.\nverb -> c as x.", "7:11: warning: no word or phrase has the category nuon"),
        (BASE + "class nominal = noun.\nverb -> nomnal as x.", "nomnal; did you mean nominal?"),
        ("class nominal = N | P.\nroot -> nominal.\nN -> nomnal.", "nomnal stands only here; did you mean nominal?"),
        ("class c = NUON | X.\nroot -> NOUN | c.\nNOUN -> c.", "1:11: warning: the category NUON stands only here"),
        (BASE + "class core = subjcet | det.\nunique core.", "7:14: warning: no rule gives the label subjcet"),
        (BASE + "class c = noun | det.", "7:1: warning: no statement uses the class c"),
        (BASE + "class c = subject | det.\nconstraint k(x): label(x) != c.", "write `label(...) in (c)`"),
        (BASE + "class c = noun | det.\nconstraint k(x): cat(x) != c.", "8:28: warning: c is a class, but here it"),
        (BASE + "class c = noun[num=sg].\nunique c.", "only a class of bare names stands for labels"),
        (BASE + "class c = noun | det.\nverb -> c as c.", "gives the labels noun and det"),
        (BASE + "constraint k(x): x is noun[nmu=sg].", "the feature nmu; did you mean num?"),
        (BASE + "verb -> det as x if between(head, dep, noun[num=sgl]) = 0.", "value sgl; did you mean sg?"),
        (BASE + "order verb: subjcet < ^.", "7:13: warning: no rule gives the label subjcet"),
        (BASE + "order verb: det < ^.", "this order has no effect: no rule gives verb a dependent as det"),
        (BASE + "order _: det < ^.\norder noun: ^ < det.", "8:1: warning: this order contradicts another"),
        (BASE + "order noun: det < ^.\nnoun -> noun as det right.", "allows no such dependent on the right"),
        (BASE + "constraint k(x): has(x, det) and not has(x, det).", "k can never hold"),
        (BASE + "constraint k(x): count(d under x: d < x) < 0.", "k can never hold"),
        (BASE + "constraint k(x): label(x) = det and label(x) = subject implies x < 2.", "nothing can break it"),
        (BASE + "constraint k(x, y): x < y or y < x.", "nothing can break it"),
        (BASE + "constraint k(x): nonprojective(x) implies x is det.", "without `trees nonprojective.`"),
        (BASE + 'noun[form=pl] --> "dogs".', "7:19: warning: form is the word itself"),
        (BASE + 'verb[form=ger] --> _ like "*ing".', "with form=ger, fits no word"),
        (AGREEING + 'noun[Num=sg] --> "cat". noun[Num=pl] --> "cats".', "the feature Num; did you mean num?"),
        (AGREEING + 'noun[num=SG] --> "cat".\nnoun[num=SG] --> "cow".', "the num value SG; did you mean sg?"),
        (AGREEING + 'det[num=pl] --> "all". noun[num="sg, pl"] --> "sheep".', "for a choice, write sg|pl"),
        (BASE + "constraint k(x): x[num] != sgl.", "has the num value sgl; did you mean sg?"),
        (BASE + "verb[num=?n] -> noun[num=?m] as x.", "?n stands at only one end of this rule"),
        (BASE + "verb -> noun[num=?n] | verb[num=?n] as x.", "?n stands at only one end of this rule"),
        (BASE + "order noun: det < noun.", "noun is a category, and a label is the name after `as`; in an order"),
        (BASE + "order noun: det < head.", "the head itself is ^"),
        (BASE + 'noun --> "*ness".', 'write _ like "*ness"'),
        (BASE + 'noun --> _ like ".*ness".', "looks like a regular expression"),
        (BASE + 'noun --> _ like "-ness".', 'for an affix, write "*ness"'),
        ("", "has no rules"),
        (BASE + 'det -> "a".', "looks like a lexicon entry"),
    ],
)
def test_each_kind_of_mistake_is_found(ddep, write, text, finding):
    result = ddep("check", write("g.dg", text))
    assert result.code == 1 and finding in result.out


@pytest.mark.parametrize("text", [BASE, PHRASES, WITH_CLASSES, AGREEING, NEAR_SLIPS])
def test_the_grammars_without_the_mistakes_are_clean(ddep, write, text):
    assert ddep("check", write("g.dg", text)).code == 0
