:- module(ddep_sketches, [can_build/2, near_the_front/2]).
:- use_module('../dependency/arcs').
:- use_module(runs).

/** <module> Whether some arcs can still be built, judged from a sketch of the lists

A sketch shows only the root and the words of those arcs. Any number of other words may stand anywhere in it, and
conditions always hold. It can do whatever the real lists can, so a no is certain; and there are few sketches,
whatever the length of the sentence.
*/

% Not a table, since tables are cleared for each new set of domains and these stay true.
:- thread_local judged/3.                       % Hash, Sketch, Verdict

%!  can_build(+Arcs, +Lists) is semidet.
%   Arcs is a list of Head->Dep.
can_build(Arcs, Lists) :-
    foldl(arc_ends, Arcs, Ends, [0]),
    sort(Ends, Shown),
    maplist(convlist(rank_in(Shown)), Lists, Sketched),
    maplist(ranked_arc(Shown), Arcs, Wanted),
    Sketch = Sketched-Wanted,
    term_hash(Sketch, Hash),
    (   judged(Hash, Sketch, Verdict)
    ->  true
    ;   judge(Sketch, Shown, Verdict),
        assertz(judged(Hash, Sketch, Verdict))
    ),
    Verdict == possible.

arc_ends((Head->Dep), [Head, Dep|Ends], Ends).

ranked_arc(Shown, (Head->Dep), (HeadRank->DepRank)) :-
    rank_in(Shown, Head, HeadRank),
    rank_in(Shown, Dep, DepRank).

rank_in(Shown, Word, Rank) :-
    memberchk(Word, Shown),
    once(nth0(Rank, Shown, Word)).

judge(Sketch, Shown, Verdict) :-
    maplist(rank_in(Shown), Shown, [0|Words]),
    Entries =.. [entries|Shown],
    (   can_finish([Sketch], [Sketch], run(Words, Entries, none))
    ->  Verdict = possible
    ;   Verdict = impossible
    ).

% Lists that repeat words have endless sketches; nothing is claimed of those.
can_finish([Lists-Wanted|Agenda0], Seen0, Run) :-
    (   ( Wanted == [] ; is_overgrown(Run, Lists) ; length(Seen0, Size), Size > 1000 )
    ->  true
    ;   findall(Next, next_sketch(Run, Lists-Wanted, Next), Found),
        sort(Found, Following),
        ord_union(Seen0, Following, Seen, New),
        append(Agenda0, New, Agenda),
        can_finish(Agenda, Seen, Run)
    ).

next_sketch(Run, Lists0-Wanted0, Lists-Wanted) :-
    grammar(System),
    clause(System:move(Name, _, Patterns, _, _), _),
    maplist(padded, Patterns, Lists0),
    System:move(Name, Run, Patterns, After, Arc),
    (   selectchk(Arc, Wanted0, Wanted)
    ->  true
    ;   \+ ( Arc = (_->Dep), memberchk((_->Dep), [(0->0)|Wanted0]) ),
        Wanted = Wanted0
    ),
    maplist(exclude(==(other)), After, Lists).

% The pattern is bound to the words, with others put in wherever it looks at a single word.
padded(Pattern, Words) :-
    (   nonvar(Pattern),
        Pattern = [Word|Rest]
    ->  (   Word = other,
            padded(Rest, Words)
        ;   Words = [Word|Later],
            padded(Rest, Later)
        )
    ;   Pattern = Words
    ).

%!  near_the_front(+Lists, -Words) is det.
%   The words whose arcs are worth checking after a transition from Lists. Any choice would be correct.
near_the_front(Lists, Words) :-
    findall(Word, ( member(List, Lists), ( List = [Word|_] ; List = [_, Word|_] ) ), Words).
