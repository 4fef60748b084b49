# The integration tests on each Drools version and model but the one that `mvn verify` covers.
# The module is compiled once, against the newest Drools, and those classes serve every run.
mvn -B -ntp -q -pl drools-integration -am compile

on() {
  echo "-- $*"
  mvn -B -ntp -q -pl drools-integration -am test -Dmaven.main.skip \
    -Dtest='io/credence/drools/**/*Test,!MutationTest' "$@"
}

for executable in false true; do
  on -Pdrools-7 -Dcredence.test.executable=$executable
  on -Ddrools.version=8.44.2.Final -Dcredence.test.executable=$executable
done
on -Dcredence.test.executable=true
