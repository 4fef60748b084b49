# The worked example of each construct of the rule language, and ProbLog's answers to its export.
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
python3 ../shared/check.py ../shared/conformance/language
python3 ../shared/check.py --method probability ../shared/conformance/language

source .ci/peers.sh
"$PEERS_PYTHON" aproblog/src/test/differential/exports.py ../shared/conformance/language
