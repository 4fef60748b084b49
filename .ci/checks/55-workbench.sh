# The steps of docs/workbench.md, on the real Business Central and KIE Server. Their logs and the
# browser's last screen are left in target/workbench, which .ci/run has in its copy.
source .ci/java11.sh
source .ci/browser.sh
work=$(mktemp -d)
downloads=${WORKBENCH_DOWNLOADS:-$PWD/target/workbench/downloads}
source .ci/workbench/servers.sh
mkdir -p target/workbench
trap 'stop_servers; cp "$work"/*.log target/workbench || true; rm -rf "$work"' EXIT

mvn -B -ntp -q -Dmaven.test.skip -pl cli -am package
set_up_repository
start_workbench
start_kie_server -Dorg.kie.server.controller="$workbench/rest/controller" \
  -Dorg.kie.server.controller.user=author -Dorg.kie.server.controller.pwd="$password"

export PASSWORD=$password
HOME=$work/home "$BROWSER_PYTHON" -u .ci/workbench/author.py "$workbench" "$kie_server" "$work"
python3 .ci/workbench/formats.py "$kie_server/containers/instances/fraud_1.0"
jars=$(find "$work"/repository/{acme,io/credence} -name '*.jar' -printf '%p:')
"$JAVA11_HOME/bin/java" -XX:TieredStopAtLevel=1 -cp "$jars$work/tomcat/webapps/kie-server/WEB-INF/lib/*" \
  .ci/workbench/JavaClient.java "$kie_server" fraud_1.0 2>"$work/client.log" ||
  { tail -40 "$work/client.log"; exit 1; }
