% The fraud example as an aProbLog program. beta(3, 97) is "observed 2 of 98".
card(1).
card(2).

% payment(Id, Card, Amount, Where)
payment(10, 1, 950, abroad).
payment(11, 1, 40, abroad).
payment(12, 1, 25, home).
payment(20, 2, 900, abroad).

beta(3, 97)::stolen(C) :- card(C).
beta(6, 24)::travelling(C) :- card(C).

beta(9, 3)::fraud(P) :- payment(P, C, _, abroad), stolen(C), \+ travelling(C).
beta(5, 7)::fraud(P) :- payment(P, C, Amount, _), Amount > 800, stolen(C).
beta(2, 398)::fraud(P) :- payment(P, _, _, _).

beta(17, 5)::disputed(P) :- fraud(P).
beta(2, 98)::disputed(P) :- payment(P, _, _, _).

evidence(disputed(10)).

query(fraud(_)).
query(stolen(_)).
