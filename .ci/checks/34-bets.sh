# The default method is judged by what really happened, with evidence that comes from the truth.
./credence --version
source .ci/peers.sh
"$PEERS_PYTHON" ../shared/workloads/bets.py 1
