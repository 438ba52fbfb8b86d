:- module(textbook_support, [facts/1, refusal/2, trace_lines/2, close_to/2, tagged/2, anonymous/2, heads/2, count/2]).
:- use_module('../../prolog/textbook/shared/tracing').

/** <module> What the tests of the textbook programs share
*/

:- meta_predicate refusal(0, -), trace_lines(0, -), count(0, -).
:- dynamic user:rule/2, user:rule/3, user:word/2, user:word/3, user:drule/3, user:drule/4, user:score/3,
           user:pair_count/4, user:link_count/5, user:sentence/1, user:graph/1.
:- dynamic asserted/1, listening/0, heard/1.
:- multifile user:message_hook/3.

%!  facts(+Sources) is det.
%   Replaces the facts in user. An atom names a file of examples, and anything else is a fact.
facts(Sources) :-
    forall(retract(asserted(Reference)), erase(Reference)),
    maplist(add, Sources).

add(Source) :-
    (   ( Source = (:- include(Name)) ; atom(Source), Name = Source )
    ->  module_property(textbook_support, file(Here)),
        atom_concat('../../prolog/textbook/examples/', Name, Path),
        read_file_to_terms(Path, Terms, [relative_to(Here), extensions([pl])]),
        maplist(add, Terms)
    ;   assertz(user:Source, Reference),
        assertz(asserted(Reference))
    ).

%!  refusal(:Goal, -Reason) is semidet.
%   Goal fails, and prints one message that has a text.
refusal(Goal, Reason) :-
    setup_call_cleanup(assertz(listening), \+ Goal, retractall(listening)),
    findall(Heard, retract(heard(Heard)), [Reason]),
    once(phrase(prolog:message(textbook(Reason)), _)).

user:message_hook(textbook(Reason), warning, _) :-
    listening,
    assertz(heard(Reason)).

%!  trace_lines(:Goal, -Lines) is semidet.
%   Lines are Step-Term for what Goal prints up to its first solution.
trace_lines(Goal, Lines) :-
    with_output_to(string(Text), traced(Goal)),
    split_string(Text, "\n", "", Strings),
    convlist(trace_line, Strings, Lines).

trace_line(String, Step-Term) :-
    sub_string(String, 0, 11, _, Start),
    sub_string(String, 11, _, 0, Rest),
    normalize_space(atom(Step), Start),
    term_string(Term, Rest).

close_to(Number, Expected) :-
    abs(Number - Expected) =< 1.0e-9 * abs(Expected).

count(Goal, Count) :-
    aggregate_all(count, Goal, Count).

%!  tagged(+Pairs, -Words) is det.
%   Numbers a list of Form/Tag: from 0 if it starts with the root, else from 1.
tagged(Pairs, Words) :-
    ( Pairs = [root/_|_] -> First = 0 ; First = 1 ),
    findall(w([id=Id, form=Form, postag=Tag]), ( nth0(Index, Pairs, Form/Tag), Id is First + Index ), Words).

%!  anonymous(+Length, -Pairs) is det.
%   So many words, all x/x.
anonymous(Length, Pairs) :-
    findall(x/x, between(1, Length, _), Pairs).

%!  heads(+Graph, -Heads) is det.
heads(Graph, Heads) :-
    findall(Id-Head, ( member(w(Columns), Graph), memberchk(id=Id, Columns), memberchk(head=Head, Columns) ), Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Heads).
