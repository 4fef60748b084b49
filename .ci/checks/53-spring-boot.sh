# Builds examples/spring-boot against the artifacts that 50-kjar.sh has installed, runs it as an
# executable jar, and asks it over HTTP. Then kills it, and asks a new one about the same case.
work=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT
cp -r examples/spring-boot/{pom.xml,src} "$work"
MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC" mvn -B -ntp -q -f "$work" package

for run in first restarted; do
  : >"$work/log"
  java -XX:TieredStopAtLevel=1 -jar "$work/target/payments-1.0.jar" --server.port=0 \
    --payments.cases="$work/cases" >"$work/log" 2>&1 &
  server=$!
  port=
  for _ in $(seq 360); do
    port=$(sed -n 's/.*Tomcat started on port \([0-9]*\).*/\1/p' "$work/log")
    [ -z "$port" ] && kill -0 "$server" || break
    sleep 0.5
  done
  [ -n "$port" ] && python3 .ci/payments_check.py "http://127.0.0.1:$port" $run ||
    { echo "FAILED: the payments service"; tail -40 "$work/log"; exit 1; }
  kill -9 "$server"
  wait "$server" 2>/dev/null || true
  server=
done
