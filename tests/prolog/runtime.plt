:- use_module(library(plunit)).
:- use_module('../../prolog/dependency/determinant').
:- use_module('../../prolog/shared/ranking').
:- use_module('../../prolog/dependency/words').

:- begin_tests(words).

test(a_missing_feature_agrees_and_binds_nothing) :-
    feature(word(1, 1, det, []), num, Number),
    var(Number).

test(a_present_feature_must_unify, fail) :-
    feature(word(1, 1, det, [num=sg]), num, pl).

test(no_category_equals_no_category, fail) :-
    category(word(1, 1, [], []), _).

:- end_tests(words).

:- begin_tests(determinant).

test(a_zero_pivot_is_passed_over, Determinant == 22) :-
    absolute_determinant([[0, 2, 1], [3, 1, 4], [1, 5, 0]], Determinant).

test(singular, Determinant == 0) :-
    absolute_determinant([[1, 2], [2, 4]], Determinant).

:- end_tests(determinant).

:- begin_tests(ranking).

test(the_best_come_first, Best == [[100], [99], [98]]) :-
    best_of(3, _, [Score], ( between(1, 100, N), Score is N * 37 mod 101 ), Best).

test(fewer_than_asked_for, Best == [[2], [1]]) :-
    best_of(30, _, [Score], between(1, 2, Score), Best).

:- end_tests(ranking).
