:- module(split_earley, [parse/3]).
:- use_module(shared/chart).
:- use_module(shared/facts).
:- reexport(shared/tracing, [traced/1]).

/** <module> Earley's parser with no dot to search for: exercise 11.6 of Nugues (2006)

An arc is arc(Category, Found, Wanted, From, To). Unification alone tells whether it is finished or what it waits for.
*/

%!  parse(+Words, +Category, -Chart) is semidet.
%   Succeeds if Words form a phrase of Category. Chart has every arc that was built, newest first.
parse(Words, Category, Chart) :-
    must_be(list, Words),
    needs([rules, entries]),
    fill(Words, 0, [arc(start, [], [Category], 0, 0)], Chart),
    length(Words, End),
    memberchk(arc(start, [Category], [], 0, End), Chart).

fill(Words, Position, Chart0, Chart) :-
    saturate([completer-completed(Position), predictor-predicted(Position), scanner-scanned(Words, Position)],
             Chart0, Chart1),
    (   Words = [_|Rest]
    ->  Next is Position + 1,
        fill(Rest, Next, Chart1, Chart)
    ;   Chart = Chart1
    ).

predicted(Position, Chart, arc(Category, [], Parts, Position, Position)) :-
    wanted(Position, Chart, Category),
    phrase_rule(Category, Parts).

scanned(Words, From, Chart, arc(Category, Taken, [], From, To)) :-
    wanted(From, Chart, Category),
    append(Taken, _, Words),
    entry(Category, Taken),
    length(Taken, Length),
    To is From + Length.

completed(To, Chart, arc(Parent, Found, Wanted, From, To)) :-
    member(arc(Category, _, [], Middle, To), Chart),
    member(arc(Parent, Found0, [Category|Wanted], From, Middle), Chart),
    append(Found0, [Category], Found).

wanted(Position, Chart, Category) :-
    distinct(Category, member(arc(_, _, [Category|_], _, Position), Chart)).
