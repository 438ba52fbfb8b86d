:- module(ddep_prospects,
          [first_prospects/2, read_as/3, build_arc/4, rule_out/3, keep_demands/5, prospect/3, achieved/2]).
:- use_module('../dependency/words').
:- use_module('../dependency/arcs').
:- use_module('../dependency/bounds').
:- use_module('../dependency/demands').
:- use_module(runs).
:- set_prolog_flag(optimise, true).

/** <module> The arcs that the grammar still allows a run to build

This is the pruning of the transition systems. The other engines have their own, so that they can check this one.

The state is prospects(Score, Headless, Read, Quotas). Headless has Position-Choices for each word without a head. Read
has the vertices of the words whose reading is fixed. Quotas has quota(Vertex, Labels, Least, Most, Filled) for each
valency slot of those words.
*/

:- meta_predicate rule_out(1, +, -).

%!  first_prospects(+Domains, -Prospects) is semidet.
first_prospects(Domains, Prospects) :-
    foldl(headless_word, Domains, Headless, 1, _),
    read_as(word(0, 0, root, []), prospects(0.0, Headless, [], []), Prospects).

headless_word(Choices, Position-Choices, Position, Next) :-
    Next is Position + 1.

%!  prospect(+Prospects, +Ends, -Choice) is nondet.
%   Choice is a way to build the arc Ends, which is Head->Dep.
prospect(prospects(_, Headless, _, _), (Head->Dep), Choice) :-
    memberchk(Dep-Choices, Headless),
    Choice = choice(_, arc(_, word(_, Head, _, _), _), _),
    member(Choice, Choices).

%!  achieved(+Prospects, -Score) is semidet.
%   Every word has a head, so the arcs make an analysis.
achieved(prospects(Score, [], _, _), Score).

%!  read_as(+Word, +Prospects0, -Prospects) is semidet.
%   Fixes the reading at Word's position, and starts to count its dependents.
read_as(Word, prospects(Score, Headless, Read, Quotas0), Prospects) :-
    word_vertex(Word, Vertex),
    (   memberchk(Vertex, Read)
    ->  Prospects = prospects(Score, Headless, Read, Quotas0)
    ;   slots(Word, Slots),
        findall(quota(Vertex, Labels, Least, Most, 0), member(slot(Labels, Least, Most), Slots), Quotas, Quotas0),
        rule_out(reads_otherwise(Word), prospects(Score, Headless, [Vertex|Read], Quotas), Prospects)
    ).

reads_otherwise(word(Vertex, Position, _, _), choice(_, arc(Dep, Head, _), _)) :-
    memberchk(word(Other, Position, _, _), [Dep, Head]),
    Other \== Vertex.

%!  build_arc(+Run, +Choice, +Prospects0, -Prospects) is semidet.
%   Choice is one of the prospects, and Run has its arc already.
build_arc(Run, choice(_, Arc, Weight), Prospects0, Prospects) :-
    Arc = arc(Dep, Head, _),
    foldl(read_as, [Dep, Head], Prospects0, prospects(Score0, Headless0, Read, Quotas0)),
    position(Dep, Position),
    selectchk(Position-_, Headless0, Headless1),
    maplist(count_towards(Arc), Quotas0, Quotas),
    (   has_pair_constraint(_)
    ->  maplist(charged_word(Arc), Headless1, Headless)
    ;   Headless = Headless1
    ),
    Score is Score0 + Weight,
    rule_out(conflicts(Run, Arc, Quotas), prospects(Score, Headless, Read, Quotas), Prospects).

count_towards(Arc, Quota0, quota(Vertex, Labels, Least, Most, Filled)) :-
    Quota0 = quota(Vertex, Labels, Least, Most, Filled0),
    (   falls_under(Quota0, Arc)
    ->  Filled is Filled0 + 1,
        Filled =< Most
    ;   Filled = Filled0
    ).

falls_under(quota(Vertex, Labels, _, _, _), arc(_, word(Vertex, _, _, _), Label)) :-
    fills(Label, Labels).

% Each choice takes on what it would cost beside Built, and is dropped if the two break a hard constraint.
charged_word(Built, Position-Choices0, Position-Choices) :-
    convlist(charged_choice(Built), Choices0, Choices).

charged_choice(Built, choice(Id, Arc, Weight0), choice(Id, Arc, Weight)) :-
    pair_penalty(Built, Arc, Penalty),
    Weight is Weight0 - Penalty.

conflicts(Run, Built, Quotas, choice(_, Arc, _)) :-
    Arc = arc(word(_, Dep, _, _), word(_, Head, _, _), _),
    (   crosses(Built, Arc),
        setting(trees, projective)
    ;   is_below(Run, Head, Dep)
    ;   Quota = quota(_, _, _, Most, Most),
        member(Quota, Quotas),
        falls_under(Quota, Arc)
    ),
    !.

%!  keep_demands(+Ids, +Whole, +Prospects0, -Prospects, -Penalty) is semidet.
%   Drops the choices that the bounds on counts have doomed. Ids has the arcs built so far, out of the domains Whole.
%   Penalty is the least that soft constraints on counts will cost.
keep_demands(Ids, Whole, Prospects0, Prospects, Penalty) :- % only for tree_violation
    has_demand(_),
    !,
    Prospects0 = prospects(_, Headless, _, _),
    pairs_values(Headless, Open),
    domains_so_far(Ids, Whole, Open, Domains),
    tree_bounds(Domains, Bounds),
    sure_penalty(Bounds, Penalty),
    rule_out(is_doomed(Bounds), Prospects0, Prospects).
keep_demands(_, _, Prospects, Prospects, 0).

%!  rule_out(:Test, +Prospects0, -Prospects) is semidet.
%   Drops the choices that pass Test. Fails if a word is left with none, or a slot with too few possible dependents.
rule_out(Test, prospects(Score, Headless0, Read, Quotas), prospects(Score, Headless, Read, Quotas)) :-
    maplist(choices_left(Test), Headless0, Headless),
    maplist(can_be_met(Headless), Quotas).

choices_left(Test, Position-Choices0, Position-Choices) :-
    exclude(Test, Choices0, Choices),
    Choices \== [].

can_be_met(Headless, Quota) :-
    Quota = quota(_, _, Least, _, Filled),
    (   Filled >= Least
    ->  true
    ;   include(could_fill(Quota), Headless, Words),
        length(Words, Count),
        Filled + Count >= Least
    ).

could_fill(Quota, _-Choices) :-
    member(choice(_, Arc, _), Choices),
    falls_under(Quota, Arc),
    !.
