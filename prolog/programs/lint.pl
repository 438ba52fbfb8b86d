:- module(ddep_lint, [suspicion/3]).
:- use_module(reading).
:- use_module(steps).
:- use_module(reach).
:- use_module(recursion).

/** <module> Likely mistakes in a program, found without running it
*/

%!  suspicion(+Start, -Place, -Finding) is nondet.
suspicion(_, Place, singletons(Names)) :-
    singletons(Place, Names),
    once(reached_clause(_, _, Place)).
suspicion(Start, Place, unreached(Text, StartText)) :-
    \+ reached(call/0),
    distinct(Predicate, ( program_clause(Head, _, Place, dcg), indicator(Head, Predicate) )),
    \+ reached(Predicate),
    phrase_name(Predicate, Text),
    nonterminal(Goal, Start, _, _),
    indicator(Goal, Top),
    phrase_name(Top, StartText).
suspicion(_, Place, unmatched(Text)) :-
    parses(Predicate),
    phrase_clause(Predicate, Steps, Place),
    step(Steps, Step),
    (   Step = phrase(Goal) -> nonterminal(Goal, Shown, _, _) ; Step = goal(Goal, _), Shown = Goal ),
    indicator(Goal, Callee),
    defined(Callee),
    \+ declared(dynamic(Callee)),
    \+ program_clause(Goal, _, _, _),
    term_text(Shown, Text).
suspicion(_, Place, bottomless(Text)) :-
    grounded([], Grounded),
    parses(Predicate),
    \+ memberchk(Predicate, Grounded),
    calls_itself(Predicate),
    once(phrase_clause(Predicate, _, Place)),
    phrase_name(Predicate, Text).
suspicion(_, Place, Finding) :-
    distinct(Place, left_recursive(Predicate, Place)),
    \+ declared(table(Predicate, _)),
    (   tabling_obstacle(Predicate, Why, at(_, Line)) -> Finding = untabled(Why, Line) ; Finding = left_recursive ).

phrase_name(Name/Arity, Text) :-
    Count is Arity - 2,
    format(string(Text), "~q//~d", [Name, Count]).

% The phrases with a derivation that ends, if their arguments are ignored.
grounded(Known, All) :-
    findall(Predicate,
            ( parses(Predicate), \+ memberchk(Predicate, Known),
              once(( declared(dynamic(Predicate)) ; phrase_clause(Predicate, Steps, _), ends(Steps, Known) )) ),
            New),
    (   New == [] -> All = Known ; append(New, Known, More), grounded(More, All) ).

ends(Steps, Known) :-
    (   control(Steps, Name, [First, Second])
    ->  (   Name == (;) -> ( ends(First, Known) ; ends(Second, Known) ) ; ends(First, Known), ends(Second, Known) )
    ;   Steps = phrase(Goal),
        indicator(Goal, Predicate),
        parses(Predicate)
    ->  memberchk(Predicate, Known)
    ;   true
    ).

calls_itself(Predicate) :-
    findall(Child, child(Predicate, Child), Children),
    closure(child, Children, Below),
    memberchk(Predicate, Below).
