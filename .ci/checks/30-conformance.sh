# The reference cases for .pl programs: ProbLog's own tests, Beta labels, and Bayesian networks.
shared=../shared
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
for method in first-order sampling; do
  echo "-- $method"
  python3 $shared/check.py --method $method $shared/conformance/problog $shared/conformance/beta
done
echo "-- auto, where no evidence weighs an uncertain label"
unweighed=$(mktemp -d)
trap 'rm -rf "$unweighed"' EXIT
for program in $(grep -L evidence $shared/conformance/beta/*.pl); do
  cp "${program%.pl}.json" "$program" "$unweighed"
done
python3 $shared/check.py --method auto $shared/conformance/problog "$unweighed"
echo "-- networks"
python3 $shared/check.py $shared/workloads/networks
