:- module(ddep_prefixes,
          [ set_phrase_grammar/2, phrase_limit/2, grammar_names/1, instance/4, symbol_label/2, is_goal/1,
            opening/2, wants/2, next_state/3, completion/3
          ]).
:- use_module(features).
:- set_prolog_flag(optimise, true).

/** <module> The productions as an automaton that reads a phrase's children, built only as far as it is used

A State is the set of dotted productions that match the children read so far. A Label is Symbol-Hash: a category or
a word, with the features that its children gave it. A sequence of labels leads to exactly one state, so a tree is
found once even if several productions would build it.

States and labels are named by their hashes and kept in the grammar's module, where all searches share them.
*/

%!  set_phrase_grammar(+Grammar, +Limits) is det.
%   Grammar has production/4, start_symbol/1 and feature_names/2. Limits is a list of Name=Most.
set_phrase_grammar(Grammar, Limits) :-
    nb_setval(ddep_grammar, Grammar),
    nb_setval(ddep_limits, Limits),
    dynamic(Grammar:[opens/2, is_state/1, takes/2, alive/3, moves/4, completes/3, labelled/2]).

%!  phrase_limit(+Name, -Most) is det.
phrase_limit(Name, Most) :-
    nb_getval(ddep_limits, Limits),
    memberchk(Name=Most, Limits).

%!  grammar_names(-Names) is det.
grammar_names(names(Outer, Inner)) :-
    nb_getval(ddep_grammar, Grammar),
    Grammar:feature_names(Outer, Inner).

%!  instance(?Number, ?Parent, -Children, -Weight) is nondet.
%   Gives a production of the grammar, with each symbol written as Name-Term.
instance(Number, Category-Term, Children, Weight) :-
    nb_getval(ddep_grammar, Grammar),
    grammar_names(Names),
    (   var(Category)
    ->  true
    ;   member(Written, [Category, Category:_])
    ),
    Grammar:production(Number, Written, WrittenChildren, Weight),
    maplist(symbol_term(Names), [Written|WrittenChildren], [Category-Term|Children]).

%!  symbol_label(+Symbol, -Label) is det.
symbol_label(Name-Term, Name-Hash) :-
    nb_getval(ddep_grammar, Grammar),
    phrase_limit(nesting, Deepest),
    check_nesting(Term, Deepest),
    variant_sha1(Term, Hash),
    (   Grammar:labelled(Hash, _)
    ->  true
    ;   assertz(Grammar:labelled(Hash, Term))
    ).

%!  is_goal(+Label) is semidet.
%   A phrase with this label over all words is an analysis.
is_goal(Name-Hash) :-
    nb_getval(ddep_grammar, Grammar),
    grammar_names(Names),
    Grammar:start_symbol(Written),
    symbol_term(Names, Written, Name-Asked),
    Grammar:labelled(Hash, Term),
    unify_with_occurs_check(Asked, Term),
    !.

%!  opening(+Category, -State) is det.
%   State is the state before the first child of Category. If Category is [], it covers every category.
opening(Category, State) :-
    nb_getval(ddep_grammar, Grammar),
    (   Grammar:opens(Category, Known)
    ->  State = Known
    ;   ignore(( Category \== [], Parent = Category-_ )),
        findall(dotted(Number, Weight, Parent, Children), instance(Number, Parent, Children, Weight), Dotted),
        msort(Dotted, Ordered),
        state(Grammar, Ordered, State),
        assertz(Grammar:opens(Category, State))
    ).

%!  wants(+State, ?Symbol) is nondet.
wants(State, Symbol) :-
    nb_getval(ddep_grammar, Grammar),
    Grammar:takes(State, Symbol).

%!  completion(+State, -Label, -Take) is nondet.
%   The children read so far make a phrase with Label. Take is the production with the highest weight that builds
%   it.
completion(State, Label, Take) :-
    nb_getval(ddep_grammar, Grammar),
    Grammar:completes(State, Label, Take).

%!  next_state(+State, +Label, -Next) is semidet.
next_state(State, Symbol-Hash, Next) :-
    nb_getval(ddep_grammar, Grammar),
    (   Grammar:moves(State, Symbol, Hash, Known)
    ->  Next = Known
    ;   Grammar:alive(State, Symbol, Dotted)
    ->  once(Grammar:labelled(Hash, Term)),
        convlist(advanced(Term), Dotted, Advanced),
        (   Advanced == []
        ->  Next = none
        ;   state(Grammar, Advanced, Next)
        ),
        assertz(Grammar:moves(State, Symbol, Hash, Next))
    ),
    Next \== none.

advanced(Term, dotted(Number, Weight, Parent, [_-Asked|Rest]), dotted(Number, Weight, Parent, Rest)) :-
    copy_term(Term, Child),
    unify_with_occurs_check(Asked, Child).

state(Grammar, Dotted, State) :-
    variant_sha1(Dotted, State),
    (   Grammar:is_state(State)
    ->  true
    ;   findall(Fact, state_fact(State, Dotted, Fact), Facts),
        with_mutex(ddep_prefixes, sig_atomic(add_state(Grammar, State, Facts)))
    ).

add_state(Grammar, State, Facts) :-
    (   Grammar:is_state(State)
    ->  true
    ;   forall(member(Fact, Facts), assertz(Grammar:Fact)),
        assertz(Grammar:is_state(State))
    ).

state_fact(State, Dotted, Fact) :-
    findall(Symbol-One, ( member(One, Dotted), One = dotted(_, _, _, [Symbol-_|_]) ), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Symbol-Group, Groups),
    member(Fact, [takes(State, Symbol), alive(State, Symbol, Group)]).
state_fact(State, Dotted, Fact) :-
    findall(completes(State, Label, take(Number, Weight)),
            ( member(dotted(Number, Weight, Parent, []), Dotted), symbol_label(Parent, Label) ),
            All),
    sort([3, 2], @>=, All, HeaviestFirst),
    sort(2, @<, HeaviestFirst, Distinct),
    member(Fact, Distinct).
