# Fault trees, large Bayesian networks, two-way links and closures are solved exactly in a 3 GB heap.
# Under first-order nothing is approximated, so a model over the budget fails.
./credence --version
source .ci/peers.sh
export JAVA_OPTS=-Xmx3g
python3 ../shared/check.py --partial ../shared/models

# The same networks with other evidence and queries, which call for other orders of elimination.
cases=$(mktemp -d)
trap 'rm -rf "$cases"' EXIT
PYTHONPATH=benchmarks/compare "$PEERS_PYTHON" .ci/other_questions.py ../shared/models "$cases"
python3 ../shared/check.py --method probability "$cases"
