:- module(ddep_traces, [run_traced/5, trace_lines/1]).
:- use_module(reading).
:- use_module(steps).
:- use_module(derivations).

/** <module> The search for a sentence's analyses, line by line

A line is line(Port, Level, Text, Left, Place), with Left words to go. The ports are those of Prolog's own tracer, but a
phrase that has succeeded is not said to fail when it runs out of solutions. `try` is the entry into a clause.
*/

:- dynamic line/5.

%!  run_traced(+Start, +Lists, +Analyses, +Most, -Ending) is det.
%   Searches until it has that many Analyses. Ending is done, or too_long after Most lines.
run_traced(Start, Lists, Analyses, Most, Ending) :-
    retractall(line(_, _, _, _, _)),
    flag(ddep_lines_left, _, Most),
    Search = forall(limit(Analyses, ( member(Words, Lists), derivation(Start, Words, _) )),
                    record(answer, 0, Start, [], none)),
    catch(( observed(event, Search), Ending = done ), too_long, Ending = too_long).

trace_lines(Lines) :-
    findall(line(Port, Level, Text, Left, Place), retract(line(Port, Level, Text, Left, Place)), Lines).

% A tabled call may wait for answers that come later, so it is never seen to fail.
event(phrase(Goal, Method, Place, Level, Exit)) :-
    nonterminal(Goal, Phrase, Words, Rest),
    Leave = ddep_traces:record(exit, Level, Phrase, Rest, none),
    (   Method == (table)
    ->  record((table), Level, Phrase, Words, Place),
        Exit = Leave
    ;   record(call, Level, Phrase, Words, Place),
        box(Leave, record(fail, Level, Phrase, Words, none), Exit)
    ).
event(clause(Goal, Place, Level)) :-
    nonterminal(Goal, Phrase, Words, _),
    record(try, Level, Phrase, Words, Place).
event(goal(Goal, Words, Place, Above, Exit)) :-
    Level is Above + 1,
    (   terminals(Goal, Words, Expected)
    ->  list_end(Expected, Shown, Rest),
        (   Shown == [] -> Leave = true ; Leave = ddep_traces:record(exit, Level, Shown, Rest, Place) )
    ;   Shown = {Goal},
        Leave = ddep_traces:record(exit, Level, Shown, Words, Place)
    ),
    Goal \== true,
    box(Leave, record(fail, Level, Shown, Words, Place), Exit).

box(Leave, Fail, Exit) :-
    State = succeeded(false),
    (   Exit = ( nb_setarg(1, State, true), Leave )
    ;   arg(1, State, false),
        call(Fail),
        fail
    ).

record(Port, Level, Term, Words, Place) :-
    flag(ddep_lines_left, Allowed, Allowed - 1),
    (   Allowed > 0 -> true ; throw(too_long) ),
    term_text(Term, Text),
    (   is_list(Words) -> length(Words, Left) ; Left = none ),
    assertz(line(Port, Level, Text, Left, Place)).
