:- module(ddep_constraints, [by_constraints/3, propagation_answer/3]).
:- use_module(library(clpfd), [labeling/2]).
:- use_module(arcs).
:- use_module(bounds).
:- use_module(demands).
:- use_module(propagators).
:- use_module('../shared/ranking').

/** <module> Constraint dependency parsing: propagation narrows the words' domains, and labelling enumerates
*/

%!  by_constraints(+Mode, +Domains, -Result) is nondet.
%   An engine, as analyses.pl describes them.
by_constraints(all, Domains, Analysis) :-
    labelled(everything, Domains, Analysis).
by_constraints(random, Domains, Analysis) :-
    maplist(random_permutation, Domains, Shuffled),
    labelled(everything, Shuffled, Analysis).
by_constraints(count, Domains, Count) :-
    aggregate_all(count, labelled(everything, Domains, _), Count).
by_constraints(above(Ranking), Domains, Analysis) :-
    maplist(sort(3, @>=), Domains, HeaviestFirst),
    labelled(within(Ranking), HeaviestFirst, Analysis).

labelled(Search, Domains, [Score|Ids]) :-
    post_network(Domains, none, Cells),
    label_cells(Search, Cells),
    maplist(remaining, Cells, Singletons),
    append(Singletons, Choices),
    after_sure_penalties(Cells, Start),
    scored(Choices, Ids, Start, Score).

label_cells(everything, Cells) :-
    term_variables(Cells, Variables),
    labeling([ff], Variables).
label_cells(within(Ranking), Cells) :-
    maplist(label_if_promising(Ranking, Cells), Cells).

label_if_promising(Ranking, Cells, cell(Variable, _)) :-
    labeling([], [Variable]),
    after_sure_penalties(Cells, Start),
    foldl(add_first_weight, Cells, Start, Bound),
    could_enter(Ranking, Bound).

add_first_weight(Cell, Bound0, Bound) :-
    remaining(Cell, [choice(_, _, Heaviest)|_]),
    Bound is Bound0 + Heaviest.

% Score is what is left of 0 after the penalties that constraints on counts are already sure to give.
after_sure_penalties(Cells, Score) :-           % only for tree_violation
    has_demand(_),
    !,
    maplist(remaining, Cells, Domains),
    tree_bounds(Domains, Bounds),
    sure_penalty(Bounds, Penalty),
    Score is 0.0 - Penalty.
after_sure_penalties(_, 0.0).

scored([], [], Score, Score).
scored([choice(Id, Arc, Weight)|Later], [Id|Ids], Score0, Score) :-
    aggregate_all(sum(Penalty), ( member(choice(_, Other, _), Later), pair_penalty(Arc, Other, Penalty) ), Cost),
    Score1 is Score0 + Weight - Cost,
    scored(Later, Ids, Score1, Score).

%!  propagation_answer(+Grammar, +Readings, -Answer) is det.
%   Answer is [Licensed, Removals, Consistent]. Licensed has the Ids of the arcs that the D-rules allow for each
%   word. Removals has [Id, Reasons] for each arc that was removed, in order. Consistent is 0 if propagation proved
%   that there is no analysis, and otherwise 1. A reason is a list of its kind and its details, with text as
%   character codes.
propagation_answer(Grammar, Readings, [Licensed, Removals, Consistent]) :-
    set_grammar(Grammar),
    sentence_words(Readings, Words),
    licensed_domains(Words, Whole),
    maplist(maplist(arg(1)), Whole, Licensed),
    findall(Id-Reasons,
            ( member(Domain, Whole),
              member(choice(Id, Arc, _), Domain),
              findall(constraint(Name), Grammar:violation(Name, hard, Arc), Reasons),
              Reasons \== []
            ),
            AtOnce),
    sentence_domains(Words, Domains),
    Log = log([]),
    (   \+ memberchk([], Domains),
        post_network(Domains, Log, _)
    ->  Consistent = 1
    ;   Consistent = 0
    ),
    arg(1, Log, Backwards),
    reverse(Backwards, Propagated),
    append(AtOnce, Propagated, All),
    maplist(removal_numbers, All, Removals).

removal_numbers(Id-Reasons, [Id, Numbers]) :-
    maplist(reason_numbers, Reasons, Numbers).

reason_numbers(reading, [0]).
reason_numbers(tree, [1]).
reason_numbers(projectivity, [2]).
reason_numbers(constraint(Written), [3, Codes]) :-
    ( Written = Name/_ -> true ; Name = Written ),
    atom_codes(Name, Codes).
reason_numbers(slot(Labels, Least, Most), Numbers) :-
    (   Labels == any
    ->  Numbers = [4]
    ;   maplist(atom_codes, Labels, Codes),
        ( Most == inf -> Numbers = [5, Codes, Least] ; Numbers = [5, Codes, Least, Most] )
    ).
