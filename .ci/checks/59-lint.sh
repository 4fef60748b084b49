# Spotless, Checkstyle, Error Prone and NullAway. Error Prone only sees what is compiled anew.
rm -rf ./*/target/{classes,generated-sources,maven-status}
# Not -q, which would hide the warnings that fail the build.
mvn -B -ntp -Plint -DskipTests package | grep -v '^\[INFO\]'

# A planted fault must be found, even under a folder named target, where CI keeps its copy.
probe=target/lint-probe
sources=$probe/beta-semiring/src/main/java
rm -rf $probe
mkdir -p $sources
cp pom.xml $probe
cp beta-semiring/pom.xml $probe/beta-semiring
echo 'package io.credence; class Fault { String name() { return null; } }' >$sources/Fault.java
mvn -B -ntp -Plint -Dspotless.check.skip -Dcheckstyle.skip -f $probe/beta-semiring compile \
  >$probe/log 2>&1 || true
grep -qF '[NullAway]' $probe/log || { cat $probe/log; echo "FAILED: NullAway did not run"; exit 1; }
