# Spotless, Checkstyle, Error Prone and NullAway. Error Prone only sees what is compiled anew.
rm -rf ./*/target/classes ./*/target/maven-status
mvn -B -ntp -q -Plint -DskipTests package
