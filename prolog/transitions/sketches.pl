:- module(ddep_sketches, [can_build/2, near_the_front/2]).
:- use_module('../dependency/arcs').
:- use_module(runs).

/** <module> Whether some arcs can still be built, judged from a simplified copy of the stack and buffer

The copy, called a sketch, keeps only the root and the words of those arcs. Any number of other words may stand
anywhere in it, and every condition is taken to hold. A sketch allows every transition that the real lists allow, so
an arc that it cannot build is certainly lost. There are few sketches, however long the sentence is.
*/

% This is not a table, because tables are cleared for each new set of domains, and these verdicts stay true.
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

% A breadth-first search. A system that copies words has endlessly many sketches, so a search that grows too large
% gives up and assumes that the arcs can be built.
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

% Matches Pattern with Words. Wherever the pattern asks for a single word, it may also get the placeholder `other`.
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
%   Words are the first two of each list. Only their arcs are checked after a transition, which saves time and loses
%   no analysis.
near_the_front(Lists, Words) :-
    findall(Word, ( member(List, Lists), ( List = [Word|_] ; List = [_, Word|_] ) ), Words).
