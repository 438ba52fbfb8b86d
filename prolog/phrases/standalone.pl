:- module(ddep_phrase_standalone, [parse/2]).
:- use_module(answers).
:- use_module('../shared/lexicon').

/** <module> Parsing a sentence with the grammar above
*/

%!  parse(+Words, -Analysis) is nondet.
%   Words is a list of atoms, each perhaps tagged as Word/Category. Analysis is analysis(Tree, Score). A Tree is
%   t(Category, Features, Children), and each child a tree or a word.
parse(Words, analysis(Tree, Score)) :-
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
    shown_tree(names(Outer, Inner), Unified, Tree).

% Rebuilds a tree from the numbers of its productions and readings. The last two arguments are the numbers and the
% words that remain before and after this subtree.
unified_tree(Names-Readings, Category-Term, t(Category, Term, Unasked, Children), [Number|Numbers]-Forms, Rest) :-
    (   Number < 0
    ->  Nth is -Number,
        nth1(Nth, Readings, reading(Category, Features, _)),
        symbol_term(Names, Category:Features, Category-Term),
        Names = names(Outer, _),
        findall(Name=Value, ( member(Name=Value, Features), \+ memberchk(Name, Outer) ), Unasked),
        Forms = [Form|Later],
        Children-Rest = [Form]-(Numbers-Later)
    ;   once(production(Number, Parent, Written, _)),
        maplist(symbol_term(Names), [Parent|Written], [Category-Term|Symbols]),
        foldl(unified_child(Names-Readings), Symbols, Children, Numbers-Forms, Rest),
        Unasked = []
    ).

unified_child(Context, Symbol-Term, Child, Numbers-Forms, Rest) :-
    (   string(Symbol)
    ->  Forms = [Child|Later],
        Rest = Numbers-Later
    ;   unified_tree(Context, Symbol-Term, Child, Numbers-Forms, Rest)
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
