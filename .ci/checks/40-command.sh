# The jar and the launcher as users meet them: in a fresh copy, from another folder, in any locale.
unset CREDENCE_ALREADY_BUILT
project=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "FAILED at line $LINENO"; cat "$work"/*err' ERR
fraud=("$project/examples/fraud/fraud.udrl" "$project/examples/fraud/facts.json" --method first-order)

# expect WHAT FILE PATTERN
expect() {
  grep -Eq -- "$3" "$2" || { echo "FAILED: $1. $2 does not match $3:"; head -20 "$2"; exit 1; }
  echo "ok: $1"
}

./credence --version
copy="$work/a copy"
mkdir "$copy"
tar -c --exclude=target --exclude=.git . | tar -x -C "$copy"
cp cli/target/credence.jar "$work"
cd "$work"

java -jar credence.jar run "${fraud[@]}" >out
expect "the jar runs the fraud example from another folder" out '^Fraud\(10\) +0\.527 '

ln -s "a copy/credence" link
./link run "${fraud[@]}" >first 2>first.err &
./link run "${fraud[@]}" >second 2>second.err
wait $!
cmp out first
cmp out second
cat first.err second.err | grep -c Building >builds
expect "two first uses at once, through a link, build once" builds '^1$'

printf "0.5::café('€').\nquery(café(_)).\n" >café.pl
LC_ALL=C ./link infer café.pl >out 2>err
expect "names and output are UTF-8 in the C locale" out "café\('?€'?\)"
[ ! -s err ]

# Not the copy: Java 17 archives no classes from a path with a space in it.
JAVA_OPTS="-XX:+UseSerialGC -Xmx64m -Xlog:class+load:file=classes" "$project/credence" infer café.pl >out
expect "JAVA_OPTS may pick a collector, and the class archive is used" classes 'io\.credence\..*shared objects file'
grep -cE ' org\.(drools|kie)\.' classes >count || true
expect "infer loads no Drools class" count '^0$'

echo '0.5::a(N) :- between(1, 5000, N). query(a(_)).' >long.pl
./link infer long.pl --report long.html 2>err | head -1 >out
expect "a reader that stops early does not cost the report" long.html 'of the 5,000 rows'
[ ! -s err ]

cat >noisy.udrl <<'RULES'
uncertain Risk( idée : String )
uncertain fact Risk( "thé" ) observed 1 of 8
rule "Print" when Risk( $i : idée ) then System.out.println( "noise " + $i ); end
RULES
LC_ALL=C java -Duser.language=tr -Duser.country=TR -jar credence.jar run noisy.udrl --format csv >out 2>err
expect "what a rule prints goes to standard error" err '^noise thé$'
expect "a Turkish locale changes no result" out '^"Risk\(""thé""\)",0\.(2|19)'
[ "$(wc -l <out)" = 2 ]

echo 'rule "Hoard" when then java.util.List all = new java.util.ArrayList(); while (all != null) all.add(new long[9999]); end' >hoard.drl
status=0
JAVA_OPTS=-Xmx96m ./link run hoard.drl >out 2>err || status=$?
expect "lack of memory is one line with a remedy" err '^credence: out of memory.*-Xmx'
[ "$status $(wc -l <err)" = "1 1" ]

echo 'rule "Wait" when then Thread.sleep(2000); end' >wait.drl
TERM=xterm script -qec './link run wait.drl' terminal </dev/null >/dev/null
expect "a long run shows progress on a terminal" terminal 'Firing the rules.* s\)'

sed -i 's/No conclusions\./Nothing follows./' "$copy/cli/src/main/java/io/credence/cli/output/TableOutput.java"
./link run wait.drl >out 2>err
expect "a change to the sources is built" out '^Nothing follows\.$'
