:- module(earley, [parse/3, predictor/3, completer/3]).
:- use_module(shared/chart).
:- use_module(shared/facts).
:- use_module(shared/refusals).
:- reexport(shared/tracing, [traced/1]).

/** <module> The chart parser of Earley (1970), after Nugues (2006, 11.3)

Reads rule(Category, Parts) and word(Category, Words). An arc is arc(Category, Dotted, From, To), where Dotted has
the atom '.' between the parts found and those still wanted.
*/

%!  parse(+Words, +Category, -Chart) is semidet.
%   Succeeds if Words form a phrase of Category. Chart has every arc that was built, newest first.
parse(Words, Category, Chart) :-
    must_be(list, Words),
    needs([rules, entries]),
    (   phrase_rule(_, Parts), memberchk('.', Parts)
    ->  refuse(dot_category)
    ;   true
    ),
    extend(start, start_arc(Category), [], Chart0),
    fill(Words, 0, Chart0, Chart),
    length(Words, End),
    memberchk(arc(start, [Category, '.'], 0, End), Chart).

start_arc(Category, _, arc(start, ['.', Category], 0, 0)).

% An empty phrase can be predicted and completed at one position, so the steps repeat until none adds an arc.
fill(Words, Position, Chart0, Chart) :-
    saturate([completer-completed(Position), predictor-predicted(Position), scanner-empty(Position)], Chart0, Chart1),
    (   Words = [_|Rest]
    ->  extend(scanner, scanned(Words, Position), Chart1, Chart2),
        Next is Position + 1,
        fill(Rest, Next, Chart2, Chart)
    ;   Chart = Chart1
    ).

%!  predictor(+Position, +Chart0, -Chart) is det.
%   Starts an arc for each rule of each category that is wanted at Position.
predictor(Position, Chart0, Chart) :-
    saturate([predictor-predicted(Position)], Chart0, Chart).

%!  completer(+Position, +Chart0, -Chart) is det.
%   Moves the dot of each arc that waits for a phrase which ends at Position.
completer(Position, Chart0, Chart) :-
    saturate([completer-completed(Position)], Chart0, Chart).

predicted(Position, Chart, arc(Category, ['.'|Parts], Position, Position)) :-
    wanted(Position, Chart, Category),
    phrase_rule(Category, Parts).

scanned(Words, From, Chart, arc(Category, Dotted, From, To)) :-
    wanted(From, Chart, Category),
    Taken = [_|_],
    append(Taken, _, Words),
    entry(Category, Taken),
    length(Taken, Length),
    To is From + Length,
    append(Taken, ['.'], Dotted).

empty(Position, Chart, arc(Category, [[], '.'], Position, Position)) :-
    wanted(Position, Chart, Category),
    entry(Category, []).

completed(To, Chart, arc(Parent, Advanced, From, To)) :-
    member(arc(Category, Finished, Middle, To), Chart),
    last(Finished, '.'),
    member(arc(Parent, Waiting, From, Middle), Chart),
    append(Found, ['.', Category|Rest], Waiting),
    append(Found, [Category, '.'|Rest], Advanced).

wanted(Position, Chart, Category) :-
    distinct(Category, ( member(arc(_, Dotted, _, Position), Chart), nextto('.', Category, Dotted) )),
    Category \== '.'.
