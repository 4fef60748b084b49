# The integration tests on each Drools version and model but the one that `mvn verify` covers.
# The module is compiled once, against the newest Drools, and those classes serve every run.
mvn -B -ntp -q -pl drools-integration -am compile

# These test the parser and the inference, which are the same on every Drools.
alike='!MutationTest,!AdditionsTest,!ApproximateSessionTest'

on() {
  echo "-- $*"
  mvn -B -ntp -q -pl drools-integration -am test -Dmaven.main.skip \
    -Dtest="io/credence/drools/**/*Test,!ReliabilityTest,$alike" "$@"
}

for executable in false true; do
  on -Pdrools-7 -Dcredence.test.executable=$executable
  on -Ddrools.version=8.44.2.Final -Dcredence.test.executable=$executable
done
on -Dcredence.test.executable=true

# Drools 10.1 has the newest marshaller and drools-reliability that can be had.
only() {
  echo "-- $*"
  mvn -B -ntp -q -pl drools-integration -am test -Dmaven.main.skip \
    -Dsurefire.failIfNoSpecifiedTests=false "$@"
}
only -Pdrools-10.1 -Dtest='Restart*Test'
only -Pdrools-10.1,reliability -Dtest=ReliabilityTest
