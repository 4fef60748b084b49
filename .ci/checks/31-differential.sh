# Seeded random programs, against ProbLog and against enumerating their worlds.
source .ci/peers.sh
"$PEERS_PYTHON" aproblog/src/test/differential/compare.py --programs 2000 --seed 1
