# ProbLog runs the exports of sessions, also those with awkward values, and agrees with us.
source .ci/peers.sh
"$PEERS_PYTHON" aproblog/src/test/differential/exports.py ../shared/conformance/drools aproblog/src/test/differential
