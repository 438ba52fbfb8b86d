:- module(ddep_phrase_standalone, [parse/2, parse/3]).
:- use_module(answers).
:- use_module(features).
:- use_module(meanings).
:- use_module('../shared/lexicon').

/** <module> Parsing a sentence with the grammar above
*/

%!  parse(+Words, -Analysis) is nondet.
%   Words is a list of atoms, each perhaps tagged as Word/Category. Analysis is analysis(Tree, Score). A Tree is
%   t(Category, Features, Children), and each child a tree or a word.
parse(Words, Analysis) :-
    parse(Words, Analysis, _).

%!  parse(+Words, -Analysis, -Result) is nondet.
%   Result is the start symbol as this analysis binds it.
parse(Words, analysis(Tree, Score), Result) :-
    sentence_readings(Words, Readings),
    context_module(Grammar),
    parsing_method(Engine-Limits),
    isolated(Answer, phrase_answer(parse, Engine, Grammar, Limits, Readings, Answer), [Score|Numbers]),
    append(Readings, Numbered),
    maplist(tagged, Words, Forms, _),
    feature_names(Outer, Inner),
    unified_tree(names(Outer, Inner)-Numbered, Top, Unified, Numbers-Forms, []-[]),
    (   findall(Goal, start_symbol(Goal), [Only])
    ->  symbol_term(names(Outer, Inner), Only, Top)
    ;   true
    ),
    worked_out(Top-Unified, FinalTop-Final),
    shown_tree(names(Outer, Inner), Final, Tree),
    result_term(names(Outer, Inner), FinalTop, Result).

worked_out(Term, Value) :-
    (   computed_values(true)
    ->  evaluated(Term, Value)
    ;   Value = Term
    ).

result_term(names(Outer, Inner), _-Term, Result) :-
    result_shape(Functor, Features),
    Term =.. [_|Values],
    pairs_keys_values(Pairs, Outer, Values),
    term_variables(Term, Unbound),
    maplist(result_argument(Inner-Unbound, Pairs), Features, Arguments),
    Result =.. [Functor|Arguments].

result_argument(Context, Pairs, Feature, Argument) :-
    memberchk(Feature-Value, Pairs),
    (   Value == '$missing'(value)
    ->  true
    ;   plain_value(Context, Value, Argument)
    ).

% Rebuilds a tree from the numbers of its productions and readings. The last two arguments are the numbers and the
% words that remain before and after this subtree.
unified_tree(Names-Readings, Category-Term, t(Category, Term, Unasked, Children), [Number|Numbers]-Forms, Rest) :-
    (   Number < 0
    ->  Nth is -Number,
        nth1(Nth, Readings, reading(Category, Features, _)),
        Names = names(Outer, _),
        exclude(is_asked(Outer), Features, Others),
        maplist(unwrapped, Others, Unasked),
        symbol_term(Names, Category:Features, Category-Term),
        Forms = [Form|Later],
        Children-Rest = [Form]-(Numbers-Later)
    ;   once(production(Number, Parent, Written, _)),
        maplist(symbol_term(Names), [Parent|Written], [Category-Own|Symbols]),
        foldl(unified_child(Names-Readings), Symbols, Children, Numbers-Forms, Rest),
        worked_out(Own, Term),
        Unasked = []
    ).

is_asked(Outer, Name=_) :-
    memberchk(Name, Outer).

unwrapped(Name=Written, Name=Value) :-
    (   is_list(Written)
    ->  maplist(unwrapped, Written, Value)
    ;   nonvar(Written),
        Written = term(Term)
    ->  Value = Term
    ;   Value = Written
    ).

unified_child(Context, Symbol-Term, Child, Numbers-Forms, Rest) :-
    (   string(Symbol)
    ->  Forms = [Child|Later],
        Context = Names-_,
        bound_terminal(Symbol, Names, Child, Term),
        Rest = Numbers-Later
    ;   unified_tree(Context, Symbol-Term, Child, Numbers-Forms, Rest)
    ).

bound_terminal(Symbol, Names, Written, Term) :-
    (   Symbol == ""
    ->  folded_form(Written, Form),
        word_values(Tokens),
        word_value(Tokens, Form, Value),
        symbol_term(Names, Symbol:[token=Value], _-Term)
    ;   true
    ).

shown_tree(Names, Unified, Shown) :-
    (   Unified = t(Category, Term, Unasked, Children)
    ->  feature_list(Names, Term, Asked),
        append(Asked, Unasked, All),
        (   Unasked == []
        ->  Features = All
        ;   subtract(All, [form=_, lemma=_], Own),
            sort(1, @<, Own, Features)
        ),
        maplist(shown_tree(Names), Children, ShownChildren),
        Shown = t(Category, Features, ShownChildren)
    ;   Shown = Unified
    ).
