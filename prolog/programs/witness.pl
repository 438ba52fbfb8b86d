:- module(ddep_witness, [plain_answers/6, parting/4, cyclic_clause/4]).
:- use_module(reading).
:- use_module(recursion).
:- use_module(derivations).
:- use_module(trees).
:- use_module(survey).

/** <module> SWI-Prolog's own phrase/2, with no interpreter and no tables but those that the program declares
*/

:- dynamic found/1.

stack_bytes(64_000_000).                        % left recursion fills any stack, so a small one shows it sooner

%!  plain_answers(+Start, +Lists, +Most, +Inferences, -Results, -Ending) is det.
%   Results are the first Most answers for the lists of words. Ending is done, more, unending, or loops(Place) at a
%   left-recursive clause.
plain_answers(Start, Lists, Most, Inferences, Results, Ending) :-
    retractall(found(_)),
    current_prolog_flag(stack_limit, Usual),
    stack_bytes(Bytes),
    Small is min(Usual, Bytes),
    Search = forall(limit(Most, ( member(Words, Lists), phrase(program:Start, Words) )), keep(Start)),
    setup_call_cleanup(set_prolog_flag(stack_limit, Small),
                       catch(call_with_inference_limit(Search, Inferences, Outcome),
                             error(resource_error(_), Overflow),
                             Outcome = overflow),
                       set_prolog_flag(stack_limit, Usual)),
    findall(Result, found(Result), Results),
    (   Outcome == overflow,
        looping_clause(Overflow, Place)
    ->  Ending = loops(Place)
    ;   memberchk(Outcome, [overflow, inference_limit_exceeded])
    ->  (   left_recursive(Predicate, Place), \+ declared(table(Predicate, _))
        ->  Ending = may_loop(Place)
        ;   Ending = unending
        )
    ;   length(Results, Most)
    ->  Ending = more
    ;   Ending = done
    ).

keep(Start) :-
    canonical(Start, Text),
    assertz(found(Text)).

% The error has a sample of the calls that filled the stack.
looping_clause(Overflow, Place) :-
    is_dict(Overflow),
    member(Key, [non_terminating, cycle, stack]),
    get_dict(Key, Overflow, Frames),
    member(frame(_, _:Goal, _), Frames),
    indicator(Goal, Predicate),
    left_recursive(Predicate, Place),
    !.

%!  parting(+Start, +Lists, +Result, -Places) is det.
%   Places has the clauses at which the first two derivations of Result part, or is empty if there are no such two.
parting(Start, Lists, Result, Places) :-
    (   once(findnsols(2, Choices, derived(Start, Lists, Result, Choices), [First, Second])),
        first_difference(First, Second, Found)
    ->  Places = Found
    ;   Places = []
    ).

derived(Start, Lists, Result, Choices) :-
    member(Words, Lists),
    derivation(Start, Words, Derivation),
    canonical(Start, Result),
    choices(Derivation, Choices).

first_difference(Firsts, Seconds, Places) :-
    (   Firsts = [Same|MoreFirsts],
        Seconds = [Same|MoreSeconds]
    ->  first_difference(MoreFirsts, MoreSeconds, Places)
    ;   member([choice(Place, Which)|_], [Seconds, Firsts]),
        Which \= clause(_)
    ->  Places = [Place]
    ;   Firsts = [choice(One, _)|_],
        Seconds = [choice(Other, _)|_],
        Places = [One, Other]
    ).

%!  cyclic_clause(+Start, +Lists, +Inferences, -Found) is det.
%   Found is the place of a clause at which some analysis has a term that contains itself, or none, or unknown.
cyclic_clause(Start, Lists, Inferences, Found) :-
    Search = ( member(Words, Lists), derivation(Start, Words, Derivation), \+ acyclic_term(Derivation) ),
    (   catch(call_with_inference_limit(Search, Inferences, Outcome), Error, true)
    ->  (   subsumes_term(fault(raised(error(existence_error(procedure, _), _)), _), Error)
        ->  Found = none
        ;   ( nonvar(Error) ; Outcome == inference_limit_exceeded )
        ->  ( nonvar(Error) -> ddep_toplevel:halt_if_unwinding(Error) ; true ),
            Found = unknown
        ;   aggregate_all(max(Level, Place),
                          ( used_clause(Derivation, Level, Phrase, Place), \+ acyclic_term(Phrase) ),
                          max(_, Found))
        )
    ;   Found = none
    ).
