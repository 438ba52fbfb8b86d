% Invented arc scores for eisner.pl: score(Head, Dependent, Weight) over "bring meal to table".
% Each word's best head would make a cycle of "to" and "table".

score(0, 1, 10).
score(0, 2, 3).
score(1, 2, 8).
score(2, 1, 2).
score(1, 3, 5).
score(2, 3, 4).
score(4, 3, 6).
score(3, 4, 9).
score(1, 4, 3).
