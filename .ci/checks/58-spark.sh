# The Spark example in local mode, against the scores of one session. It is linted here, too.
rm -rf examples/spark/target
mvn -B -ntp -q -Pspark,lint -pl examples/spark -am test -Dtest=FraudJobTest
grep -E 'Tests run: [1-9]' examples/spark/target/surefire-reports/*FraudJobTest.txt
