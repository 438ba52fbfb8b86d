:- module(probabilistic_cyk, [parse/2, best_tree/4]).
:- use_module(shared/chart).
:- use_module(shared/facts).
:- use_module(shared/grammar_checks).

/** <module> CYK with probabilities and back pointers: exercises 11.8 and 11.9 of Nugues (2006)

Reads rule(Category, [Left, Right], Probability) and word(Category, [Word], Probability).
*/

%!  parse(+Words, -Chart) is semidet.
%   Chart has arc(Category, Dotted, From, To, Probability, Split) for the likeliest way to build each category over
%   each span. Split is the position where its two parts meet, or none for a word.
parse(Words, Chart) :-
    must_be(list, Words),
    needs([weighted_rules, weighted_entries]),
    normal_form,
    length(Words, Length),
    spans(Length, Spans),
    foldl(fill(Words), Spans, [], Chart).

% A likeliest tree has only likeliest subtrees, so the other arcs are dropped at once.
fill(Words, From-To, Chart0, Chart) :-
    findall(Arc, candidate(Words, Chart0, From, To, Arc), Arcs),
    sort(5, @>=, Arcs, LikeliestFirst),
    sort(1, @<, LikeliestFirst, OnePerCategory),
    append(OnePerCategory, Chart0, Chart).

candidate(Words, _, From, To, arc(Category, [Word, '.'], From, To, Probability, none)) :-
    To =:= From + 1,
    nth0(From, Words, Word),
    fact(word(Category, [Word], Probability)).
candidate(_, Chart, From, To, arc(Category, [Left, Right, '.'], From, To, Probability, Split)) :-
    member(arc(Left, _, From, Split, OfLeft, _), Chart),
    member(arc(Right, _, Split, To, OfRight, _), Chart),
    fact(rule(Category, [Left, Right], OfRule)),
    Probability is OfRule * OfLeft * OfRight.

%!  best_tree(+Words, +Category, -Tree, -Probability) is semidet.
%   Tree, a term such as np(det(the), noun(meal)), is the likeliest Category over Words.
best_tree(Words, Category, Tree, Probability) :-
    parse(Words, Chart),
    length(Words, End),
    memberchk(arc(Category, _, 0, End, Probability, _), Chart),
    tree(Chart, Category, 0, End, Tree).

tree(Chart, Category, From, To, Tree) :-
    memberchk(arc(Category, Dotted, From, To, _, Split), Chart),
    (   Dotted = [Left, Right, '.']
    ->  tree(Chart, Left, From, Split, LeftTree),
        tree(Chart, Right, Split, To, RightTree),
        Tree =.. [Category, LeftTree, RightTree]
    ;   Dotted = [Word, '.'],
        Tree =.. [Category, Word]
    ).
