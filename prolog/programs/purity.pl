:- module(ddep_purity, [find_rules/0, impurity/3, pure_rule/3]).
:- use_module(reading).
:- use_module(steps).
:- use_module(reach).

/** <module> The phrase rules that a pure program stands for

A clause is pure if it only unifies, looks up facts, and hands the words from one phrase to the next. The order of such
goals does not matter, so the unifications and look-ups are done here, once for all sentences.
*/

:- dynamic
    rule/4,                                     % Predicate, Nonterminal, Symbols, Place
    impure/3.                                   % Predicate, Why, Place

most_rules(100000).                             % of one clause; look-ups multiply

%!  find_rules is det.
%   Converts the phrases that the start symbol reaches, and the other DCG rules too.
find_rules :-
    findall(Predicate, ( parses(Predicate) ; program_clause(Head, _, _, dcg), indicator(Head, Predicate) ), All),
    sort(All, Predicates),
    forall(( member(Predicate, Predicates), indicator(Head, Predicate), program_clause(Head, Body, Place, _) ),
           catch(convert(Predicate, Head, Body, Place), impure(Why), assertz(impure(Predicate, Why, Place)))).

convert(Predicate, Head, Body, Place) :-
    clause_steps(Head, Body, Steps),
    check_pure(Steps),
    (   declared(table(Predicate, Spec)), Spec \= _/_ -> throw(impure("a table with modes")) ; true ),
    most_rules(Most),
    forall(call_nth(phrase(phrases(Steps), Phrases), Count),
           (   Count > Most
           ->  throw(impure("look-ups with too many combinations"))
           ;   acyclic_term(Head-Phrases),
               threaded(Head, Phrases, Nonterminal, Symbols)
           ->  assertz(rule(Predicate, Nonterminal, Symbols, Place))
           ;   throw(impure("pushback, or some other use of the list of words"))
           )).

check_pure(Steps) :-
    (   Steps == !
    ->  throw(impure("a cut"))
    ;   control(Steps, Name, Parts)
    ->  (   memberchk(Name, [',', ;]) -> maplist(check_pure, Parts) ; throw(impure("if-then-else")) )
    ;   is_pure(Steps)
    ->  true
    ;   arg(1, Steps, Goal),
        (   Goal = (\+ _)
        ->  Why = "negation"
        ;   Steps = phrase(_)
        ->  indicator(Goal, Name/Arity),
            Count is Arity - 2,
            format(string(Why), "~q//~d", [Name, Count])
        ;   term_text(Goal, Text),
            string_concat("the goal ", Text, Why)
        ),
        throw(impure(Why))
    ).

is_pure(phrase(Goal)) :-
    indicator(Goal, Predicate),
    Goal \= _:_,
    once(( defined(Predicate) ; \+ is_known(Predicate) )).
is_pure(goal(Goal, _)) :-
    callable(Goal),
    indicator(Goal, Predicate),
    (   defined(Predicate)
    ->  indicator(Head, Predicate),
        \+ ( program_clause(Head, Body, _, _), Body \== true ),
        \+ declared(table(Predicate, _))
    ;   Goal = member(_, List)
    ->  is_list(List)
    ;   memberchk(Predicate, [(=)/2, true/0, fail/0, false/0])
    ).

% Each way through the steps is one solution, with the phrases along it.
phrases((First, Second)) -->
    phrases(First),
    phrases(Second).
phrases((First ; Second)) -->
    (   phrases(First)
    ;   phrases(Second)
    ).
phrases(phrase(Goal)) -->
    [Goal].
phrases(goal(Goal, _)) -->
    {   indicator(Goal, Predicate),
        defined(Predicate)
    ->  program_clause(Goal, true, _, _)
    ;   call(Goal)
    }.

% The words pass through the phrases in order, by variables that have no other use.
threaded(Head, Phrases, Nonterminal, Symbols) :-
    nonterminal(Head, Nonterminal, Words, Rest),
    phrase(symbols(Phrases, Words, Rest, Links), Symbols),
    maplist(var, Links),
    term_variables(Nonterminal-Symbols, Others),
    append(Links, Others, All),
    term_variables(All, Distinct),
    same_length(All, Distinct).

symbols(Phrases, Words, Rest, [Link|Links]) -->
    { list_end(Words, Terminals, Link) },
    foldl(terminal, Terminals),
    (   { Phrases = [Goal|Others] }
    ->  { nonterminal(Goal, Nonterminal, Before, After), Before == Link },
        [phrase(Nonterminal)],
        symbols(Others, After, Rest, Links)
    ;   { Link == Rest, Links = [] }
    ).

terminal(Word) -->
    [word(Word)].

%!  impurity(?Predicate, -Why, -Place) is nondet.
impurity(Predicate, Why, Place) :-
    impure(Predicate, Why, Place).

%!  pure_rule(-Nonterminal, -Symbols, -Place) is nondet.
%   A symbol is word(Word) or phrase(Nonterminal). A phrase that depends on an impure one has no rules at all.
pure_rule(Nonterminal, Symbols, Place) :-
    findall(Predicate, impure(Predicate, _, _), Impure),
    closure(parent, Impure, Spoilt),
    rule(Predicate, Nonterminal, Symbols, Place),
    \+ memberchk(Predicate, Spoilt).

parent(Predicate, Parent) :-
    indicator(Goal, Predicate),
    nonterminal(Goal, Child, _, _),
    rule(Parent, _, Symbols, _),
    memberchk(phrase(Child), Symbols).
