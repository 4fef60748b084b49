# The reference cases for rule files, under each method that has reference values. All of them have
# evidence, which those values do not weigh, so auto is checked by the bets instead.
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
for method in first-order probability beta-semiring sampling; do
  echo "-- $method"
  python3 ../shared/check.py --method $method ../shared/conformance/drools
done
