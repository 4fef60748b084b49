# Models beyond exact inference get the right answers, and forced approximations cover the truth.
shared=../shared
./credence --version
source .ci/peers.sh
export JAVA_OPTS=-Xmx3g
python3 $shared/check.py --method probability --approximate $shared/models/beyond-exact
"$PEERS_PYTHON" $shared/workloads/shops.py 1000 --seed 1 &
small=$!
"$PEERS_PYTHON" $shared/workloads/shops.py 20000 --seed 1
wait $small
"$PEERS_PYTHON" .ci/approximate_bets.py $shared/workloads 1 700 &
bets=$!
python3 $shared/workloads/rivals.py 1
wait $bets
benchmarks/run coverage
