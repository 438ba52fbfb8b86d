:- module(ddep_results, [with_result/2]).
:- use_module(listing).
:- use_module(prefixes).
:- use_module(tokens).

/** <module> The start symbol as an analysis binds it

The forest leaves out the features that only carry a result upward. They are built here, by unifying the whole
productions and readings of one analysis.
*/

:- meta_predicate with_result(1, -).

%!  with_result(:Goal, -Answer) is nondet.
%   Gives each answer of Goal. An analysis gets the features of its top node, as JSON, after its score.
with_result(Goal, Answer) :-
    call(Goal, Found),
    (   Found = [Score|Numbers]
    ->  once(derived(Top, Numbers-0, []-_)),
        as_start(Top),
        Top = _-Term,
        listed_features([Term], [Features]),
        json_text(Features, Json),
        Answer = [Score, Json|Numbers]
    ;   Answer = Found
    ).

% The two pairs are the numbers that remain and the position, before and after Symbol.
derived(Name-Term, Numbers-Start, Numbers-End) :-
    string(Name),
    !,
    word_at(Start, Name-Term),
    End is Start + 1.
derived(Symbol, [Number|Numbers]-Start, After) :-
    (   reading_symbol(Number, Symbol)
    ->  End is Start + 1,
        After = Numbers-End
    ;   once(instance(Number, Parent, Children, _)),
        Parent = Symbol,
        foldl(derived, Children, Numbers-Start, After)
    ).
