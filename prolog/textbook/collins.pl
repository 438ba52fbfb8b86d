:- module(collins, [collins_parser/3, estimate/5]).
:- use_module(eisner).
:- use_module(shared/facts).
:- use_module(shared/refusals).

/** <module> The dependency model of Collins (1996): exercise 11.10 of Nugues (2006)

Reads two kinds of counts, in which Dep and Head are w(Form, Tag) and the root is w(root, root):

  - pair_count(Dep, Head, Distance, N): the two words occurred N times at that distance.
  - link_count(Relation, Dep, Head, Distance, N): N times, Dep then depended on Head by Relation.

Distance is the head's position less the dependent's, or the atom root. The counts for tags alone are sums of these.
*/

%!  collins_parser(+Sentence, -Dependencies, -Probability) is semidet.
%   The likeliest projective tree over Sentence, a list of w(Form, Tag) in which each noun group is cut down to its
%   noun. Dependencies has HeadPosition-Relation for each word; the root is at 0.
collins_parser(Sentence, Dependencies, Probability) :-
    must_be(list, Sentence),
    forall(member(Word, Sentence), ( Word = w(_, _) -> true ; refuse(not_a_word(Word, 'w(meal, noun)')) )),
    needs([pair_counts, link_counts]),
    length(Sentence, Length),
    eisner(Length, log_probability(Sentence), Heads, Log),
    findall(Head-Relation, ( nth1(Dep, Heads, Head), best_link(Sentence, Head, Dep, Relation, _) ), Dependencies),
    Probability is exp(Log).

% The chart adds scores where the model multiplies probabilities.
log_probability(Sentence, Head, Dep, Log) :-
    best_link(Sentence, Head, Dep, _, Probability),
    Log is log(Probability).

best_link(Sentence, Head, Dep, Relation, Probability) :-
    nth0(Head, [w(root, root)|Sentence], HeadWord),
    nth1(Dep, Sentence, DepWord),
    ( Head =:= 0 -> Distance = root ; Distance is Head - Dep ),
    aggregate_all(max(P, R), estimate(R, DepWord, HeadWord, Distance, P), max(Probability, Relation)).

%!  estimate(?Relation, +Dep, +Head, +Distance, -Probability) is nondet.
%   The probability, where it is above zero, that Dep depends on Head by Relation. It comes from the most specific
%   level at which such a pair was seen at all, linked or not.
estimate(Relation, Dep, Head, Distance, Probability) :-
    once(( level(Dep, Head, Contexts), pairs_seen(Contexts, Distance, Pairs), Pairs > 0 )),
    findall(R-N, ( member(D-H, Contexts), fact(link_count(R, D, H, Distance, N)) ), Counts),
    aggregate(sum(N), member(Relation-N, Counts), Links),
    Links > 0,
    Probability is float(Links / Pairs).

% The middle level pools the counts that keep one form each.
level(Dep, Head, [Dep-Head]).
level(Dep, Head, [Dep-w(_, HeadTag), w(_, DepTag)-Head]) :-
    Dep = w(_, DepTag),
    Head = w(_, HeadTag).
level(w(_, DepTag), w(_, HeadTag), [w(_, DepTag)-w(_, HeadTag)]).

pairs_seen(Contexts, Distance, Pairs) :-
    aggregate_all(sum(N), ( member(Dep-Head, Contexts), fact(pair_count(Dep, Head, Distance, N)) ), Pairs).
