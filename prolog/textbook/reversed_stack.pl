:- module(reversed_stack, [shift_reduce/2, reversed_rule/2]).
:- use_module(shared/facts).
:- use_module(shared/grammar_checks).

/** <module> Shift-reduce with the top of the stack first: exercise 11.1 of Nugues (2006)

A shift is then one list cell, and a reduction one unification, however deep the stack is.
*/

%!  shift_reduce(+Words, ?Categories) is nondet.
%   Words reduce to the list Categories, which is in sentence order and holds no unreduced word.
shift_reduce(Words, Categories) :-
    must_be(list, Words),
    needs([rules, entries]),
    reductions_end,
    findall(Before-After, reversed_rule(Before, After), Rules),
    run(Words, [], Rules, Stack),
    \+ memberchk(token(_), Stack),
    reverse(Stack, Categories).

%!  reversed_rule(-Before, -After) is nondet.
%   Two stacks that share their tail: rule(s, [np, vp]) gives [vp, np|Below] and [s|Below].
reversed_rule(Before, [Category|Below]) :-
    phrase_rule(Category, Parts),
    foldl(push, Parts, Below, Before).
reversed_rule(Before, [Category|Below]) :-
    entry(Category, Words),
    foldl(push_word, Words, Below, Before).

push(Category, Stack, [Category|Stack]).

push_word(Word, Stack, [token(Word)|Stack]).

run(Words, Stack0, Rules, Final) :-
    member(Rule, Rules),
    copy_term(Rule, Stack0-Stack),
    run(Words, Stack, Rules, Final).
run([Word|Words], Stack0, Rules, Final) :-
    push_word(Word, Stack0, Stack),
    run(Words, Stack, Rules, Final).
run([], Stack, _, Stack).
