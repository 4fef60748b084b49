# The importance measures of two industrial fault trees, one with negations, agree with SCRAM's.
if ! command -v scram >/dev/null; then
  apt-get update -qq
  apt-get install -y -qq scram >/dev/null
fi
./credence --version
source .ci/peers.sh
"$PEERS_PYTHON" benchmarks/compare/questions.py ../shared/models/{das9601,edfpa14r}.pl
