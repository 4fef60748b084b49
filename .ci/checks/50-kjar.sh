# Installs the artifacts, and builds examples/kjar against them outside the checkout: as a kjar in
# both modes, and as a plain jar. No build cleans first, so what one leaves must not harm the next.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export MAVEN_OPTS="${MAVEN_OPTS:-} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"

mvn -B -ntp -q -Dmaven.test.skip -pl maven-plugin -am install
cp -r examples/kjar "$work/a project"
cd "$work/a project"
rm -rf target
jar=target/loans-1.0.jar
rules=src/main/resources/acme/loans/loans.udrl

fail() {
  echo "FAILED: $1"
  grep -Ev '^\s+at |urls\[' "$work/log" | tail -40
  exit 1
}

build() {
  mvn -B -ntp package org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath \
    -Dmdep.outputFile="$work/classpath" "$@" >"$work/log" 2>&1
}

# concludes WHAT OUTPUT [KJAR]
concludes() {
  java -XX:TieredStopAtLevel=1 -cp "$jar:$(cat "$work/classpath")" acme.loans.Main "${@:3}" >"$work/log" 2>&1 || fail "$1"
  grep -Fqx -- "$2" "$work/log" || fail "$1: expected $2"
  echo "ok: $1"
}

# refused WHAT PATTERN
refused() {
  ! build || fail "$1: the build passed"
  grep -Eq -- "$2" "$work/log" || fail "$1: expected $2"
  echo "ok: $1"
}

has_model() {
  jar -tf "$jar" | grep '/drools-model$' >/dev/null
}

# The rule file gives 0.6 * 0.5, the table 0.2 and the sentences 0.1: 1 - 0.7 * 0.8 * 0.9.
all='defaults 0.496, [refer A-17]'

# With YES the jar holds no DRL, so only the executable model can give the result.
build -DgenerateModel=YES || fail "the executable build"
has_model || fail "the executable kjar has no model"
concludes "an executable kjar on the class path" "$all"
concludes "an executable kjar in the repository" "$all" "$jar"

build -DgenerateModel=NO || fail "the classic build"
! has_model || fail "the classic kjar has a model"
grep -q 'drools-integration' target/credence.classpath || fail "the class path for editors is not listed"
concludes "a classic kjar on the class path" "$all"
concludes "a classic kjar in the repository" "$all" "$jar"

# Without the table, and with (5 + 2 * 0.2) / 10 for 0.6: 1 - (1 - 0.54 * 0.5) * 0.9.
rm src/main/credence/acme/loans/history.drl.csv
sed -i 's/base rate 0.5/base rate 0.2/' "$rules"
fewer='defaults 0.343, [refer A-17]'
build || fail "the build after a change"
concludes "a deleted file and a new base rate take effect" "$fewer"

sed -i 's/debtRatio/debtRate/' "$rules"
refused "an unknown field of the project's class is named with its line" 'loans\.udrl:8:'
sed -i 's/debtRate/debtRatio/' "$rules"

sed -i 's/packages="acme.loans"/packages="acme.cards"/' src/main/resources/META-INF/kmodule.xml
refused "rules that no kbase takes fail the build" 'no kbase .* Add acme\.loans'
sed -i 's/acme.cards/acme.loans/' src/main/resources/META-INF/kmodule.xml

sed -i 's|<goals>|<phase>compile</phase>&|' pom.xml
sed -i '/<packaging>/d' pom.xml
perl -0pi -e 's|<plugin>\s*<groupId>org.kie<.*?</plugin>||s' pom.xml
refused "another phase fails the build" 'Remove its <phase>'
sed -i 's|<phase>compile</phase>||' pom.xml

build || fail "the plain build"
[ -z "$(find src -name '*.credence.drl')" ] || fail "a plain jar's sources hold generated files"
concludes "a plain jar on the class path" "$fewer"
grep -rqF 'credence.approximate(' target/classes || fail "the default is to approximate"

# The draft would make it certain, and the base rate now comes from the command line.
cp pom.xml "$work/pom.xml"
sed -i 's|<build>|&<resources><resource><directory>src/main/resources</directory><filtering>true</filtering><excludes><exclude>**/draft*</exclude></excludes></resource></resources>|' pom.xml
echo 'package acme.loans; uncertain rule "Draft" when $a : Applicant() then Defaults( $a ) end' >"${rules%/*}/draft.udrl"
sed -i 's/base rate 0.2/base rate ${rate}/' "$rules"
build -Drate=0.2 -Dcredence.approximate=false -Dcredence.timeLimit=30 || fail "the filtered build"
! grep -rqF 'credence.approximate(' target/classes && grep -rq 'credence.timeLimit(.* 30000 )' target/classes ||
  fail "the plugin's settings are in the translation"
concludes "resources are excluded and filtered" "$fewer"
cp "$work/pom.xml" pom.xml
rm "${rules%/*}/draft.udrl"
sed -i 's/${rate}/0.2/' "$rules"

# Drools 7 is the workbench's, and has no drools-xml-support.
sed -i 's|<drools.version>[^<]*|<drools.version>7.74.1.Final|' pom.xml
perl -0pi -e 's|<dependency>\s*<groupId>org.drools</groupId>\s*<artifactId>drools-xml.*?</dependency>||s' pom.xml
build || fail "the build for Drools 7"
concludes "a plain jar on Drools 7" "$fewer"

perl -0pi -e 's|<dependency>\s*<groupId>io.credence<.*?</dependency>||s' pom.xml
refused "a missing runtime fails the build" 'need io\.credence:drools-integration'
