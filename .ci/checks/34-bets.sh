# The default method is judged by what really happened, with evidence that comes from the truth.
./credence --version
source .ci/peers.sh
"$PEERS_PYTHON" ../shared/workloads/bets.py 1
JAVA_OPTS="-Xmx384m ${BRIEF_RUNS:-}" python3 ../shared/expect.py ../shared/cases/bets

# Diagrams and elimination both fail on this case, and keep their memory between turns.
JAVA_OPTS="-Xmx192m ${BRIEF_RUNS:-}" python3 ../shared/expect.py ../shared/cases/bets/lucky-or-inside
