:- module(covington, [parse/2]).
:- use_module(shared/columns).
:- use_module(shared/facts).
:- use_module(shared/tokens).

/** <module> The parser of Covington (2001) in which arcs may cross, after Nugues (2014, 13.6.1)

Reads drule(HeadTag, DepTag, Label), or drule/4. Each word in turn takes dependents from the earlier words that have
no head, then looks for its own head among all earlier words. Both lists have the nearest word first.
*/

%!  parse(+Sentence, -Result) is nondet.
%   Gives each tree once on backtracking. Sentence is a list of w([id=Id, form=Form, postag=Tag]), counted from 1.
%   Result has the same words in the same order, with head=HeadId and deprel=Label added.
parse(Sentence, Result) :-
    tagged_words(Sentence),
    needs([d_rules]),
    foldl(read_word, Sentence, state([], [], []), state([_Root], _, Arcs)),
    maplist(annotated(Arcs), Sentence, Result).

read_word(Word, state(Headless0, Earlier, Arcs0), state(Headless, [Word|Earlier], Arcs)) :-
    take_dependents(Headless0, Word, Headless1, Arcs0, Arcs1),
    (   member(Head, Earlier),
        \+ is_below(Head, Word, Arcs1),
        licence(Head, Word, Label),
        Headless = Headless1,
        Arcs = [d(Head, Word, Label)|Arcs1]
    ;   Headless = [Word|Headless1],
        Arcs = Arcs1
    ).

take_dependents([], _, [], Arcs, Arcs).
take_dependents([Dep|Others], Word, Headless, Arcs0, Arcs) :-
    licence(Word, Dep, Label),
    take_dependents(Others, Word, Headless, [d(Word, Dep, Label)|Arcs0], Arcs).
take_dependents([Passed|Others], Word, [Passed|Headless], Arcs0, Arcs) :-
    take_dependents(Others, Word, Headless, Arcs0, Arcs).

% A head from the word's own subtree would close a cycle.
is_below(Word, Ancestor, Arcs) :-
    memberchk(d(Head, Word, _), Arcs),
    (   Head == Ancestor
    ->  true
    ;   is_below(Head, Ancestor, Arcs)
    ).
