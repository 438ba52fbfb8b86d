:- module(shift_reduce, [shift_reduce/2, shift_reduce_steps/3, first_steps/3]).
:- use_module(shared/facts).
:- use_module(shared/grammar_checks).
:- use_module(shared/tracing, [note/2]).
:- reexport(shared/tracing, [traced/1]).

/** <module> Shift-reduce parsing of phrases: Nugues (2006, 11.2), with exercises 11.2 and 11.3

Reads rule(Category, Parts) and word(Category, Words). The top of the stack is the end of its list.
A word stands there as token(Word), or the article "a" would pass for a category named a.
*/

%!  shift_reduce(+Words, ?Categories) is nondet.
%   Words reduce to the list Categories. Succeeds once for each way in which they do.
shift_reduce(Words, Categories) :-
    shift_reduce_steps(Words, Categories, _).

%!  shift_reduce_steps(+Words, ?Categories, -Steps) is nondet.
%   Steps are those that led to Categories, each as step(shift or reduce, Stack, WordsLeft).
shift_reduce_steps(Words, Categories, Steps) :-
    must_be(list, Words),
    needs([rules, entries]),
    reductions_end,
    run([]-Words, Stack, Steps),
    maplist(bare, Stack, Categories).

% Stopping is tried last, so the most reduced stack is the first answer.
run(State0, Stack, [Step|Steps]) :-
    step(State0, State, Step),
    run(State, Stack, Steps).
run(Stack-[], Stack, []).

%!  first_steps(+Words, +Count, -Steps) is semidet.
%   The first Count steps that the search can take, with no check on the grammar: a safe look at an endless run.
first_steps(Words, Count, Steps) :-
    needs([rules, entries]),
    length(Steps, Count),
    once(foldl([Step, State0, State]>>step(State0, State, Step), Steps, []-Words, _)).

step(State0, Stack-Words, step(Action, Shown, Words)) :-
    action(Action, State0, Stack-Words),
    maplist(bare, Stack, Shown),
    note(Action, Shown).

action(reduce, Stack0-Words, Stack-Words) :-
    expansion(Category, Top),
    append(Below, Top, Stack0),
    append(Below, [Category], Stack).
action(shift, Stack0-[Word|Words], Stack-Words) :-
    append(Stack0, [token(Word)], Stack).

% An entry is matched like a rule, so it may have any number of words.
expansion(Category, Parts) :-
    phrase_rule(Category, Parts).
expansion(Category, Tokens) :-
    entry(Category, Words),
    maplist([Word, token(Word)]>>true, Words, Tokens).

bare(Symbol, Bare) :-
    (   Symbol = token(Word)
    ->  Bare = Word
    ;   Bare = Symbol
    ).
