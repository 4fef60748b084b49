# Spotless, Checkstyle, Error Prone and NullAway. Error Prone only sees what is compiled anew.
rm -rf ./*/target/{classes,generated-sources,maven-status}
# Not -q, which would hide the warnings that fail the build.
mvn -B -ntp -Plint -DskipTests package | grep -v '^\[INFO\]'
