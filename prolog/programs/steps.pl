:- module(ddep_steps, [clause_steps/3, step/2, nonterminal/4, list_end/3, control/3, terminals/3, is_test/1]).
:- use_module(reading).

/** <module> The goals of a clause that parse a phrase

A DCG rule and a clause with explicit difference lists are alike once Prolog has translated the first: the words come in
by the last argument but one, and are handed from goal to goal. Following them tells the phrases from the other goals.
*/

%!  clause_steps(+Head, +Body, -Steps) is det.
%   Steps is Body with each goal but the cut marked as phrase(Goal), or as goal(Goal, Words), where Words are those
%   that are left at that point.
clause_steps(Head, Body, Steps) :-
    nonterminal(Head, _, Words, _),
    list_end(Words, _, Rest),
    marked(Body, Steps, [Rest], _).

% The last two arguments list the variables that are known to hold the rest of the sentence, latest first.
marked(Body, Steps, Rests0, Rests) :-
    Rests0 = [Here|_],
    (   var(Body)
    ->  Steps = goal(call(Body), Here),
        Rests = Rests0
    ;   Body == !
    ->  Steps = !,
        Rests = Rests0
    ;   control(Body, Name, [First, Second])
    ->  marked(First, FirstSteps, Rests0, Rests1),
        (   Name == (;) -> Rests2 = [Here|Rests1] ; Rests2 = Rests1 ),
        marked(Second, SecondSteps, Rests2, Rests),
        Steps =.. [Name, FirstSteps, SecondSteps]
    ;   Body \= (_ = _),
        nonterminal(Body, _, Words, After),
        is_rest(Words, Rests0),
        \+ is_test(Body)
    ->  Steps = phrase(Body),
        list_end(After, _, Rest),
        Rests = [Rest|Rests0]
    ;   Steps = goal(Body, Here),
        (   handed_on(Body, Rests0, Rest) -> Rests = [Rest|Rests0] ; Rests = Rests0 )
    ).

%!  terminals(+Goal, +Words, -Expected) is semidet.
%   Goal unifies the words that are left with the list Expected.
terminals(Left = Right, Words, Expected) :-
    (   Left == Words -> Expected = Right ; Right == Words, Expected = Left ).

%!  is_test(+Goal) is semidet.
%   Goal may be given the words, but it is no phrase.
is_test(Goal) :-
    indicator(Goal, Name/Arity),
    \+ defined(Name/Arity),
    memberchk(Name, [==, \==, \=, append, '$append', member, memberchk, length]).

% As in `S0 = [the|S]`, and the old textbooks' `connects(S0, the, S)`.
handed_on(Goal, Rests, Rest) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [First|Others]),
    last(Others, Last),
    (   is_rest(First, Rests),
        \+ ( Name == (=), var(First), Rests = [Here|_], Last == Here )     % as the branches of a disjunction end
    ->  list_end(Last, _, Rest)
    ;   Name == (=),
        is_rest(Last, Rests),
        list_end(First, _, Rest)
    ).

is_rest(List, Rests) :-
    list_end(List, _, End),
    var(End),
    member(Rest, Rests),
    Rest == End,
    !.

%!  control(+Body, -Name, -Parts) is semidet.
%   Body joins two goals, and a cut in the second reaches through it.
control(Body, Name, [First, Second]) :-
    compound(Body),
    compound_name_arguments(Body, Written, [First, Second]),
    memberchk(Written-Name, [(',')-(','), (;)-(;), '|'-(;), (->)-(->), (*->)-(*->)]).

%!  step(+Steps, -Step) is nondet.
step(Steps, Step) :-
    (   control(Steps, _, Parts)
    ->  member(Part, Parts),
        step(Part, Step)
    ;   Step = Steps
    ).

%!  nonterminal(?Goal, ?Nonterminal, ?Words, ?Rest) is semidet.
%   Goal is Nonterminal with two more arguments.
nonterminal(Goal, Nonterminal, Words, Rest) :-
    (   nonvar(Goal)
    ->  compound(Goal),
        compound_name_arguments(Goal, Name, All),
        once(append(Arguments, [Words, Rest], All)),
        Nonterminal =.. [Name|Arguments]
    ;   Nonterminal =.. [Name|Arguments],
        append(Arguments, [Words, Rest], All),
        Goal =.. [Name|All]
    ).

%!  list_end(?List, -Elements, -End) is det.
%   List is Elements followed by End, which is no list cell.
list_end(List, Elements, End) :-
    (   nonvar(List),
        List = [Element|Tail]
    ->  Elements = [Element|Others],
        list_end(Tail, Others, End)
    ;   Elements = [],
        End = List
    ).
