:- module(ddep_automata, [clear_states/0, first_state/3, next_state/6, closed_state/2, endings/3]).
:- use_module(demands).
:- use_module(letters).
:- set_prolog_flag(optimise, true).

/** <module> The automaton that a word runs over its dependents, outwards on each side (Eisner and Satta 1999)

Its letters and roles are those of letters.pl. A state is what the dependents so far mean for the rest of the tree.
It is Banned-Sums, where Banned is the set of letters and roles that they rule out, and Sums is an ordered list of
Key-Number. A Key is a valency slot, a measure of demands.pl, or cost(Letter) for a letter or role that soft
constraints would now charge for. A state forgets what can no longer matter, so that many runs reach the same one.
*/

:- thread_local state/6.                        % Number, Head, Side, Banned, Sums, the letters of one run to it

:- table numbered_state/5, next_state/6, closed_state/2, endings/3.

%!  first_state(+Head, +Side, -State) is det.
first_state(Head, Side, State) :-
    state_number(Head, Side, 0, [], [], State).

state_number(Head, Side, Banned, Sums, Run, State) :-
    numbered_state(Head, Side, Banned, Sums, State),
    (   state(State, _, _, _, _, _)
    ->  true
    ;   assertz(state(State, Head, Side, Banned, Sums, Run))
    ).

numbered_state(_, _, _, _, State) :-
    nb_getval(ddep_states, State),
    Next is State + 1,
    nb_setval(ddep_states, Next).

%!  clear_states is det.
clear_states :-
    retractall(state(_, _, _, _, _, _)),
    nb_setval(ddep_states, 0).

%!  next_state(+State0, +Letter, +Below, +Ahead, -State, -Cost) is semidet.
%   The head takes a dependent, whose own descendants add Below to its measures. Ahead is the set of letters and roles
%   that can still come.
next_state(State0, Letter, Below, Ahead, State, Cost) :-
    state(State0, Head, Side, Banned0, Sums0, Run),
    getbit(Banned0, Letter) =:= 0,
    sum_for(Sums0, cost(Letter), Cost),
    letter_effect(Head, Letter, Bans, Adds),
    Banned is (Banned0 \/ Bans) /\ Ahead,
    added_sums(Adds, Below, More),
    added_sums(Sums0, More, Sums1),
    Open is Ahead /\ \Banned,
    kept_sums(Sums1, Head, Open, Sums),
    state_number(Head, Side, Banned, Sums, [Letter|Run], State).

%!  closed_state(+State0, -State) is det.
%   The head takes no more dependents on this side.
closed_state(State0, State) :-
    state(State0, Head, Side, Banned0, Sums0, Run),
    letters_elsewhere(Head, Side, Ahead),
    Banned is Banned0 /\ Ahead,
    Open is Ahead /\ \Banned,
    kept_sums(Sums0, Head, Open, Sums),
    state_number(Head, Side, Banned, Sums, Run, State).

%!  endings(+Left, +Right, -Endings) is det.
%   Endings has ending(Role, Below, Cost) for each role that a word can have with these closed states on its two sides.
endings(Left, Right, Endings) :-
    findall(ending(Role, Below, Cost), ending(Left, Right, Role, Below, Cost), Endings).

% All runs to one state mean the same for the other side, so it is enough to try one of them against it.
ending(Left, Right, Role, Below, Cost) :-
    state(Left, Head, _, LeftBanned, LeftSums, _),
    state(Right, Head, _, RightBanned, RightSums, Run),
    foldl(across(LeftBanned, LeftSums), Run, 0, Across),
    added_sums(LeftSums, RightSums, Both),
    kept_sums(Both, Head, -1, Sums),
    forall(slot_limits(Head, Slot, Least, _, _), ( sum_for(Sums, Slot, Filled), Filled >= Least )),
    findall(below(Name)-Sum, member(below(Name)-Sum, Sums), Below),
    role(Head, Role, Demands),
    getbit(LeftBanned \/ RightBanned, Role) =:= 0,
    sum_for(Sums, cost(Role), ForRole),
    foldl(pay_demand(Sums), Demands, Across + ForRole, Total),
    Cost is Total.

across(Banned, Sums, Letter, Cost0, Cost) :-
    getbit(Banned, Letter) =:= 0,
    sum_for(Sums, cost(Letter), More),
    Cost is Cost0 + More.

pay_demand(Sums, demand(_, Penalty, Breaches), Cost0, Cost) :-
    (   is_sure(exact_range(Sums), Breaches)
    ->  Penalty \== hard,
        Cost is Cost0 + Penalty
    ;   Cost = Cost0
    ).

% The measure `strays` is never among the sums, and is indeed 0 in a projective tree.
exact_range(Sums, Measure, Sum, Sum) :-
    sum_for(Sums, Measure, Sum).

sum_for(Sums, Key, Sum) :-
    (   memberchk(Key-Found, Sums)
    ->  Sum = Found
    ;   Sum = 0
    ).

added_sums([], Sums, Sums) :-
    !.
added_sums(Sums, [], Sums) :-
    !.
added_sums([Key1-Sum1|Sums1], [Key2-Sum2|Sums2], [First|Sums]) :-
    (   Key1 == Key2
    ->  Sum is Sum1 + Sum2,
        First = Key1-Sum,
        added_sums(Sums1, Sums2, Sums)
    ;   Key1 @< Key2
    ->  First = Key1-Sum1,
        added_sums(Sums1, [Key2-Sum2|Sums2], Sums)
    ;   First = Key2-Sum2,
        added_sums([Key1-Sum1|Sums1], Sums2, Sums)
    ).

% Lowers each sum to the least that has the same effect, given that only the letters in Open can follow.
kept_sums([], _, _, []).
kept_sums([Key-Sum0|Sums0], Head, Open, Sums) :-
    kept_sum(Key, Head, Open, Sum0, Sum),
    (   Sum =:= 0
    ->  Sums = Rest
    ;   Sums = [Key-Sum|Rest]
    ),
    kept_sums(Sums0, Head, Open, Rest).

kept_sum(slot(Number), Head, Open, Sum0, Sum) :-
    !,
    once(slot_limits(Head, slot(Number), Least, Most, Fillers)),
    Sum0 =< Most,
    (   ( Most == inf ; Fillers /\ Open =:= 0 )
    ->  Sum is min(Sum0, Least)
    ;   Sum = Sum0
    ).
kept_sum(cost(Letter), _, Open, Sum0, Sum) :-
    !,
    Sum is Sum0 * (Open >> Letter /\ 1).
kept_sum(Measure, _, _, Sum0, Sum) :-
    measure_ceiling(Measure, Highest),
    ( Sum0 > Highest -> Sum = Highest ; Sum = Sum0 ).
