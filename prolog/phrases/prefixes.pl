:- module(ddep_prefixes,
          [ set_phrase_grammar/2, phrase_limit/2, grammar_names/1, instance/4, skeleton/3, symbol_label/2,
            is_goal/1, as_start/1, in_chart/2, word_symbol/2, opening/2, wants/2, next_state/3, completion/3
          ]).
:- use_module(features).
:- use_module(meanings).
:- set_prolog_flag(optimise, true).

/** <module> The productions as an automaton that reads a phrase's children, built only as far as it is used

A State is the set of dotted productions that match the children read so far. A Label is Symbol-Hash: a category or
a word, with the features that its children gave it. A sequence of labels leads to exactly one state, so a tree is
found once even if several productions would build it. A terminal that is a variable or a term is the symbol "".

States and labels are named by their hashes and kept in the grammar's module, where all searches share them.
*/

%!  set_phrase_grammar(+Grammar, +Limits) is det.
%   Grammar has production/4, start_symbol/1 and feature_names/2. Limits is a list of Name=Most. A grammar with
%   terms also has word_values/1, carried/2 and template/2.
set_phrase_grammar(Grammar, Limits) :-
    nb_setval(ddep_grammar, Grammar),
    nb_setval(ddep_limits, Limits),
    dynamic(Grammar:[opens/2, is_state/1, takes/2, alive/3, moves/4, completes/3, labelled/2, read_as/3]),
    dynamic(Grammar:[word_values/1, computed_values/1, carried/2, template/2]).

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
    grammar_names(Names),
    written_production(Number, Category, Written, WrittenChildren, Weight),
    maplist(symbol_term(Names), [Written|WrittenChildren], [Category-Term|Children]).

%!  skeleton(?Number, ?Category, -Children) is nondet.
%   Gives a production without its features.
skeleton(Number, Category, Children) :-
    written_production(Number, Category, Parent, Written, _),
    maplist(symbol_name, [Parent|Written], [Category|Children]).

symbol_name(Written, Name) :-
    (   Written = Own:_
    ->  Name = Own
    ;   Name = Written
    ).

written_production(Number, Category, Parent, Children, Weight) :-
    nb_getval(ddep_grammar, Grammar),
    (   var(Category)
    ->  true
    ;   member(Parent, [Category, Category:_])
    ),
    Grammar:production(Number, Parent, Children, Weight).

%!  in_chart(+Symbol, -Kept) is det.
%   Kept is Symbol without the features that only carry a result upward.
in_chart(Name-Term, Name-Kept) :-
    nb_getval(ddep_grammar, Grammar),
    (   Grammar:carried(Name, Carried)
    ->  Grammar:feature_names(Outer, _),
        Term =.. [Functor|Values],
        maplist(unless_carried(Carried), Outer, Values, KeptValues),
        Kept =.. [Functor|KeptValues]
    ;   Kept = Term
    ).

unless_carried(Carried, Name, Value, Kept) :-
    (   memberchk(Name, Carried)
    ->  true
    ;   Kept = Value
    ).

%!  word_symbol(+Word, ?Symbol) is semidet.
%   Symbol is a terminal whose features unify with the value of Word.
word_symbol(Word, _-Term) :-
    nb_getval(ddep_grammar, Grammar),
    (   Grammar:word_values(Tokens)
    ->  word_value(Tokens, Word, Value),
        grammar_names(Names),
        symbol_term(Names, Word:[token=Value], _-Term)
    ;   true
    ).

%!  as_start(?Symbol) is semidet.
%   Unifies the top of a tree with the start symbol, unless that has a choice of values.
as_start(Symbol) :-
    nb_getval(ddep_grammar, Grammar),
    (   findall(Goal, Grammar:start_symbol(Goal), [Only])
    ->  grammar_names(Names),
        symbol_term(Names, Only, Symbol)
    ;   true
    ).

%!  symbol_label(+Symbol, -Label) is det.
symbol_label(Name-Term, Name-Hash) :-
    nb_getval(ddep_grammar, Grammar),
    variant_sha1(Term, Hash),
    (   Grammar:labelled(Hash, _)
    ->  true
    ;   phrase_limit(nesting, Deepest),
        check_nesting(Term, Deepest),
        assertz(Grammar:labelled(Hash, Term))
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
        findall(dotted(Number, Weight, Kept, Children),
                ( instance(Number, Parent, Children, Weight), in_chart(Parent, Kept) ),
                Dotted),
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
%   it. Productions that fill its carried features differently build different phrases, and each is given.
completion(State, Label, Take) :-
    nb_getval(ddep_grammar, Grammar),
    Grammar:completes(State, Label, Take).

%!  next_state(+State, +Label, -Next) is semidet.
next_state(State, Symbol-Hash, Next) :-
    nb_getval(ddep_grammar, Grammar),
    (   Grammar:moves(State, Symbol, Hash, Known)
    ->  Next = Known
    ;   Grammar:alive(State, Symbol, Own)
    ->  once(Grammar:labelled(Hash, Given)),
        readers(Grammar, State, Symbol-Given, Own, Dotted, Term),
        findall(After, advanced(Term, Dotted, After), Advanced),
        (   Advanced == []
        ->  Next = none
        ;   state(Grammar, Advanced, Next)
        ),
        assertz(Grammar:moves(State, Symbol, Hash, Next))
    ),
    Next \== none.

% A word has two labels, and only one may lead on, or a tree could be found twice. That is its own if some production
% names it, and the productions that take any word then come along.
readers(Grammar, State, Symbol-Given, Own, Dotted, Term) :-
    (   Given = word(Word)
    ->  findall(One, ( \+ Grammar:takes(State, Word), member(One, Own) ), Dotted),
        word_symbol(Word, _-Term)
    ;   string(Symbol),
        Grammar:alive(State, "", Any)
    ->  append(Own, Any, Both),
        sort(1, @<, Both, Dotted),
        word_symbol(Symbol, _-Term)
    ;   Dotted-Term = Own-Given
    ).

% Backtracking undoes each unification, so only the productions that take the child are copied.
advanced(Child, Dotted, dotted(Number, Weight, Parent, Rest)) :-
    member(dotted(Number, Weight, Parent, [_-Child|Rest]), Dotted),
    acyclic_term(Child).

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

completed(Grammar, Parent, Phrase) :-
    (   Grammar:computed_values(true)
    ->  evaluated(Parent, Phrase)
    ;   Phrase = Parent
    ).

state_fact(State, Dotted, Fact) :-
    findall(Symbol-One, ( member(One, Dotted), One = dotted(_, _, _, [Symbol-_|_]) ), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Symbol-Group, Groups),
    member(Fact, [takes(State, Symbol), alive(State, Symbol, Group)]).
state_fact(State, Dotted, Fact) :-
    nb_getval(ddep_grammar, Grammar),
    findall((Label-Template)-take(Number, Weight),
            ( member(dotted(Number, Weight, Parent, []), Dotted),
              completed(Grammar, Parent, Phrase),
              symbol_label(Phrase, Label),
              once(( Grammar:template(Number, Template) ; Template = none ))
            ),
            All),
    sort([2, 2], @>=, All, HeaviestFirst),
    sort(1, @<, HeaviestFirst, Distinct),
    member((Label-_)-Take, Distinct),
    Fact = completes(State, Label, Take).
