:- module(ddep_failures, [furthest_failures/3, sole_failure/3]).
:- use_module(reading).
:- use_module(steps).
:- use_module(guards).
:- use_module(derivations).

/** <module> Why a program rejects a sentence

A search fails in many places, most of them harmless. Two kinds of failure are worth telling: those furthest into the
sentence, and those without which the sentence would parse. The second are found by parsing again with one excused.

A failure is failure(Left, Place, What), with Left words to go. What is word(Expected), end, phrase(Nonterminal),
goal(Goal), test(Goal) for a goal about the word at that point, or unify(Call, Head) for a head that does not match.
*/

:- dynamic met/2.                               % the hash of a failure, and the failure

most_excused(300).
inferences_a_try(500_000).                      % with a test excused, a program may loop

%!  furthest_failures(+Start, +Lists, -Reports) is det.
furthest_failures(Start, Lists, Reports) :-
    failures(Start, Lists, Found),
    Lists = [Words|_],
    maplist(blamed(Words), Found, Failures),
    (   aggregate_all(min(Left), member(failure(Left, _, _), Failures), Fewest)
    ->  findall(Report, ( Failure = failure(Fewest, _, _), member(Failure, Failures), report(Failure, Words, Report) ),
                Reports)
    ;   Reports = []
    ).

%!  sole_failure(+Start, +Lists, -Report) is nondet.
%   The furthest come first.
sole_failure(Start, Lists, Report) :-
    failures(Start, Lists, Failures),
    include(is_excusable, Failures, Excusable),
    sort(1, @=<, Excusable, Sorted),
    most_excused(Most),
    limit(Most, member(Failure, Sorted)),
    inferences_a_try(Inferences),
    restore_program,
    \+ \+ catch(( call_with_inference_limit(observed(excuse(Failure), parses(Start, Lists)), Inferences, Outcome),
                  Outcome \== inference_limit_exceeded ),
                Error,
                ( ddep_toplevel:halt_if_unwinding(Error), fail )),
    Lists = [Words|_],
    blamed(Words, Failure, Blamed),
    report(Blamed, Words, Report).

% In `[W], { noun(W) }` the word has been read when the goal fails, but the program has not got past it.
blamed(Words, failure(Left, Place, What), Blamed) :-
    (   What = goal(Goal),
        length(Words, Length),
        between(1, 3, Back),
        Position is Length - Left - Back + 1,
        Position > 0,
        nth1(Position, Words, Word),
        sub_term(Part, Goal),
        Part == Word
    ->  Earlier is Left + Back,
        Blamed = failure(Earlier, Place, test(Goal))
    ;   Blamed = failure(Left, Place, What)
    ).

parses(Start, Lists) :-
    member(Words, Lists),
    derivation(Start, Words, _).

failures(Start, Lists, Failures) :-
    retractall(met(_, _)),
    \+ \+ ignore(observed(note, parses(Start, Lists))),
    findall(Failure, met(_, Failure), Failures).

note(Event) :-
    failure(Event, Failure),
    variant_sha1(Failure, Hash),
    \+ met(Hash, _),
    assertz(met(Hash, Failure)),
    fail.

is_excusable(failure(_, _, unify(_, _))).
is_excusable(failure(_, _, goal(Goal))) :-
    Goal \== fail,
    Goal \== false.

% As much of an excused head is unified as can be, and its words must be.
excuse(Excused, Event) :-
    arg(2, Excused, Place),
    arg(3, Event, Place),
    failure(Event, Failure),
    Failure =@= Excused,
    (   Event = mismatch(Goal, Head, _)
    ->  nonterminal(Goal, Call, Words, Rest),
        nonterminal(Head, Own, Words, Rest),
        unify_leniently(Call, Own)
    ;   true
    ).

unify_leniently(One, Other) :-
    (   One = Other
    ->  true
    ;   same_functor(One, Other, Ones, Others)
    ->  maplist(unify_leniently, Ones, Others)
    ;   true
    ).

same_functor(One, Other, Ones, Others) :-
    compound(One),
    compound(Other),
    compound_name_arguments(One, Name, Ones),
    compound_name_arguments(Other, Name, Others),
    same_length(Ones, Others).

failure(Event, failure(Left, Place, What)) :-
    described(Event, Place, Rest, Described),
    is_list(Rest),
    length(Rest, Left),
    copy_term(Described, What, _),
    acyclic_term(What).

described(mismatch(Goal, Head, Place), Place, Rest, What) :-
    nonterminal(Goal, Call, Words, After),
    nonterminal(Head, Own, Expected, OwnAfter),
    is_list(Words),
    copy_term(Expected-OwnAfter, Wanted-End),
    (   Call \= Own
    ->  \+ Wanted \= Words,                     % a clause for other words is no near miss
        Rest = Words,
        What = unify(Call, Own)
    ;   ignore(End = After),
        diverging(Words, Wanted, Rest, What)
    ).
described(failed(Goal, Words, Place), Place, Rest, What) :-
    is_list(Words),
    (   terminals(Goal, Words, Expected)
    ->  diverging(Words, Expected, Rest, What)
    ;   Rest = Words,
        (   Goal = (\+ Inner), nonvar(Inner), written(Inner, Words, Written)
        ->  What = goal(\+ Written)
        ;   nonterminal(Goal, Nonterminal, Own, _), Own == Words, \+ is_test(Goal)
        ->  What = phrase(Nonterminal)
        ;   compound(Goal), arg(1, Goal, Own), Own == Words, \+ is_test(Goal)      % as connects(Words, the, Rest)
        ->  What = phrase(Goal)
        ;   What = goal(Goal)
        )
    ).

% The goal as it stands in a DCG rule.
written(Goal, Words, Written) :-
    (   terminals(Goal, Words, Expected)
    ->  list_end(Expected, Written, _)
    ;   nonterminal(Goal, Written, Own, _),
        Own == Words
    ).

diverging(Words, Expected, Rest, What) :-
    (   Words = [Word|Others],
        Expected = [Wanted|More],
        \+ Wanted \= Word
    ->  diverging(Others, More, Rest, What)
    ;   Rest = Words,
        (   Expected = [Wanted|_] -> What = word(Wanted) ; What = end )
    ).

% Python's Failure is made of this.
report(failure(Left, Place, What), Words, failure(Left, Place, Kind, Texts, Detail)) :-
    What =.. [Kind|Own],
    (   What = unify(Call, Head),
        clash(Call, Head, One, Other)
    ->  More = [One, Other],
        Detail = none
    ;   ( What = goal(Goal) ; What = test(Goal) ),
        nearest_head(Goal, Words, Head, Where)
    ->  More = [Head],
        Detail = nearest(Where)
    ;   More = [],
        (   What = word(Word), atomic(Word) -> Detail = constant(Word) ; Detail = none )
    ),
    append(Own, More, Terms),
    maplist(term_text, Terms, Texts).

% The first two parts that do not unify, once those to their left have been unified.
clash(Call, Head, One, Other) :-
    (   findall(Found, first_clash([Call], [Head], Found), [One-Other]) -> true ; One-Other = Call-Head ).

first_clash([Call|Calls], [Head|Heads], Clash) :-
    (   Call = Head
    ->  first_clash(Calls, Heads, Clash)
    ;   same_functor(Call, Head, Ones, Others)
    ->  first_clash(Ones, Others, Clash)
    ;   Clash = Call-Head
    ).

% A fact that differs from the goal in the fewest arguments, and is about the same words of the sentence.
nearest_head(Goal, Words, Head, Place) :-
    compound(Goal),
    indicator(Goal, Predicate),
    indicator(Fact, Predicate),
    aggregate_all(min(Count, Fact-Where),
                  ( program_clause(Fact, true, Where, _), differences(Goal, Fact, Words, Count) ),
                  min(_, Head-Place)).

differences(Goal, Fact, Words, Count) :-
    findall(Argument, ( arg(Index, Goal, Argument), arg(Index, Fact, Other), Argument \= Other ), Different),
    \+ ( member(Argument, Different), memberchk(Argument, Words) ),
    once(( arg(Index, Goal, Same), atomic(Same), memberchk(Same, Words), arg(Index, Fact, Own), Own == Same )),
    length(Different, Count).
