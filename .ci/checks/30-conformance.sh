# The reference cases for .pl programs: ProbLog's own tests, Beta labels, and Bayesian networks.
shared=../shared
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
for method in first-order auto sampling; do
  echo "-- $method"
  python3 $shared/check.py --method $method $shared/conformance/problog $shared/conformance/beta
done
echo "-- networks"
python3 $shared/check.py $shared/workloads/networks
