:- module(textbook_tracing, [traced/1, note/2]).

/** <module> Printing a parser's steps on request
*/

:- meta_predicate traced(0).

%!  traced(:Goal) is nondet.
%   Calls Goal, and prints each step as it is taken, including those that backtracking undoes later.
traced(Goal) :-
    b_setval(textbook_traced, true),
    call(Goal),
    b_setval(textbook_traced, false).

%!  note(+Step, +Result) is det.
note(Step, Result) :-
    (   nb_current(textbook_traced, true)
    ->  format("~w~t~11|~W~n", [Step, Result, [quoted(true), spacing(next_argument)]])
    ;   true
    ).
