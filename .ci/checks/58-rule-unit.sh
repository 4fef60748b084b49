# Builds examples/rule-unit against the artifacts that 50-kjar.sh has installed, and runs it on
# each version of Drools that has rule units.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export MAVEN_OPTS="${MAVEN_OPTS:-} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
cp -r examples/rule-unit/pom.xml examples/rule-unit/src "$work"
cd "$work"
# Drools itself would pass over a unit's file that is in another folder, or has two spaces here.
sed 's/^unit /unit  /' src/main/resources/acme/cards/cards.udrl >src/main/resources/cards.udrl
rm src/main/resources/acme/cards/cards.udrl

# Fraud is 0.1 * 0.5 at first, 0.5 once the card is known to be stolen, and 1 - 0.95 * 0.8 abroad.
cat >expected <<'END'
at first: {fraud 1=0.05, fraud 2=0.05, stolen A=0.10}, review []
one was fraud: {fraud 1=1.00, fraud 2=0.50, stolen A=1.00}, review [1, 2]
abroad: {fraud 1=0.24, fraud 2=0.24, stolen A=0.10}, review []
on a trip: {fraud 1=0.05, fraud 2=0.05, stolen A=0.10}, review []
closed: {}, review []
a new card: {fraud 3=0.05, stolen B=0.10}, review []
next instance: {fraud 3=1.00, stolen B=1.00}, review [3]
END

for version in 10.2.0 8.44.2.Final; do
  rm -rf target
  mvn -B -ntp package org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath \
    -Dmdep.outputFile=classpath -Ddrools.version="$version" >log 2>&1 &&
    ! grep -F kmodule.xml log &&
    java -XX:TieredStopAtLevel=1 -cp "target/cards-1.0.jar:$(cat classpath)" acme.cards.Main >found 2>log &&
    diff expected found || { echo "FAILED: the rule unit on Drools $version"; tail -40 log; exit 1; }
  echo "ok: the rule unit on Drools $version"
done
