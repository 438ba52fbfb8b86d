:- module(ddep_start,
          [start_symbol/3, top_above/2, is_phrase/1, guessed_tokens/1, terminal/1, words/3, quoted_numeral/2]).
:- use_module(reading).
:- use_module(steps).
:- use_module(reach).

/** <module> What phrase/2 is to be called with: the start symbol, and the list that a sentence stands for
*/

%!  start_symbol(+Text, -Start, -How) is semidet.
%   Text is a nonterminal, its name alone, Name//Arity, or "" to have it guessed. How is given, usual or first.
start_symbol("", Start, How) :-
    !,
    (   member(Name, [s, sentence]),
        named(Name, Start)
    ->  How = usual
    ;   (   program_clause(Head, Body, _, dcg),
            \+ ( Body = (_ = [_|Rest]), var(Rest) )
        ;   program_clause(Head, _, _, dcg)
        ;   program_clause(Head, Body, _, plain),
            hands_words_on(Head, Body)
        )
    ->  indicator(Head, Predicate),
        most_general(Predicate, Start),
        How = first
    ).
start_symbol(Text, Start, given) :-
    program_term(Text, Term),
    callable(Term),
    (   Term = Name//Count
    ->  atom(Name),
        integer(Count),
        functor(Start, Name, Count)
    ;   atom(Term),
        named(Term, Named)
    ->  Start = Named
    ;   Start = Term
    ),
    nonterminal(Goal, Start, _, _),
    indicator(Goal, Predicate),
    defined(Predicate).

%!  top_above(+Start, -Top) is nondet.
%   The phrase Top leads to Start, and only its own parts lead to it. A program that defines the parts first has one.
top_above(Start, Top) :-
    findall(Child-Parent, ( distinct(Parent, is_phrase(Parent)), distinct(Child, child(Parent, Child)) ), Links),
    nonterminal(Goal, Start, _, _),
    indicator(Goal, Predicate),
    closure(linked(Links), [Predicate], Above),
    member(Top, Above),
    \+ reached(Top),
    closure(linked(Links), [Top], Callers),
    closure(child, [Top], Parts),
    subset(Callers, Parts).

linked(Links, From, To) :-
    member(From-To, Links).

named(Name, Start) :-
    aggregate_all(min(Arity), is_phrase(Name/Arity), Least),
    most_general(Name/Least, Start).

most_general(Predicate, Start) :-
    indicator(Goal, Predicate),
    nonterminal(Goal, Start, _, _).

%!  is_phrase(?Predicate) is nondet.
is_phrase(Predicate) :-
    program_clause(Head, Body, _, Kind),
    indicator_of(Head, Predicate),
    once(( Kind == dcg ; hands_words_on(Head, Body) )).

indicator_of(Head, Predicate) :-
    indicator(Head, Own),
    Own = Predicate.

hands_words_on(Head, Body) :-
    nonterminal(Head, _, Words, Rest),
    var(Rest),
    (   list_end(Words, [_|_], End)
    ->  End == Rest
    ;   var(Words),
        clause_steps(Head, Body, Steps),
        step(Steps, phrase(Goal)),
        indicator(Goal, Predicate),
        defined(Predicate)
    ).

%!  terminal(-Word) is nondet.
%   A constant that some phrase takes from the list of words.
terminal(Word) :-
    parses(Predicate),
    indicator(Head, Predicate),
    program_clause(Head, Body, _, _),
    (   nonterminal(Head, _, List, _)
    ;   clause_steps(Head, Body, Steps),
        step(Steps, goal(Left = List, Words)),
        Left == Words
    ),
    list_end(List, Elements, _),
    member(Word, Elements),
    atomic(Word).

%!  guessed_tokens(-Tokens) is det.
guessed_tokens(Tokens) :-
    findall(Word, terminal(Word), Words),
    (   declared(quotes(chars)),
        forall(member(Word, Words), ( atom(Word), atom_length(Word, 1) ))
    ->  Tokens = chars
    ;   forall(member(Word, Words), ( integer(Word), Word >= 9 )),
        (   parses(Predicate), text_terminal(Predicate)
        ;   declared(quotes(codes)), Words = [_|_]
        ;   declared(library(dcg_basics))
        ;   reached(code_type/2)
        ;   builds_text_with([number_codes, atom_codes, string_codes, name])
        )
    ->  Tokens = codes
    ;   forall(member(Word, Words), ( atom(Word), atom_length(Word, 1) )),
        \+ quoted_numeral(_, _),                % with those, digits work as words too
        builds_text_with([number_chars])
    ->  Tokens = chars
    ;   Tokens = words
    ).

% A phrase hands back what it has joined, as in `n(N) --> digits(Ds), { number_codes(N, Ds) }`. One that takes a word
% apart, as morphology does, has that word from elsewhere in its body.
builds_text_with(Names) :-
    parses(Predicate),
    indicator(Head, Predicate),
    program_clause(Head, Body, _, _),
    clause_steps(Head, Body, Steps),
    step(Steps, goal(Goal, _)),
    compound(Goal),
    compound_name_arguments(Goal, Name, [Text, List]),
    memberchk(Name, Names),
    var(Text),
    occurrences_of_var(Text, Body, 1),
    contains_var(Text, Head),
    term_variables(List, Parts),
    member(Part, Parts),
    step(Steps, phrase(Child)),
    contains_var(Part, Child),
    !.

%!  words(+Tokens, +Forms, -Words) is multi.
%   A form is an atom, or Atom-Number if it looks like a number. The program's own constants decide what it stands for.
words(chars, Forms, Forms).
words(codes, Forms, Codes) :-
    atomic_list_concat(Forms, Text),
    atom_codes(Text, Codes).
words(words, Forms, Words) :-
    (   terminal(Word), atom(Word) -> HasAtoms = true ; HasAtoms = false ),
    maplist(word(HasAtoms), Forms, Words).

word(HasAtoms, Form, Word) :-
    (   Form = Atom-Number
    ->  (   \+ converts_numerals,
            Word = Number
        ;   once(( converts_numerals ; constant(Atom) )),
            Word = Atom
        )
    ;   HasAtoms == false,
        \+ constant(Form),
        atom_string(Form, String),
        constant(String)
    ->  Word = String
    ;   Word = Form
    ).

%!  quoted_numeral(-Atom, -Number) is nondet.
%   The program mentions Atom, and the word that is spelt so stands for both it and Number.
quoted_numeral(Atom, Number) :-
    \+ converts_numerals,
    constant(Atom),
    atom(Atom),
    catch(atom_number(Atom, Number), error(_, _), fail).

converts_numerals :-
    reached(atom_number/2),
    \+ reached(number/1),
    \+ reached(integer/1).
