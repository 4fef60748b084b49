# The reference cases for rule files, under each method that has reference values.
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
for method in first-order probability beta-semiring auto sampling; do
  echo "-- $method"
  python3 ../shared/check.py --method $method ../shared/conformance/drools
done
