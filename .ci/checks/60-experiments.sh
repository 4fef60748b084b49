# The default method states its uncertainty truly, and the paper's figures are reproduced.
examples/experiments --trials 300
