# What each release offered is still there, and what it wrote still gives its reference values.
shared=../shared
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
./credence --version
bash $shared/released/api.sh cli/target/credence.jar >"$work/api.txt"

for release in "$shared"/released/*/; do
  echo "-- $release"
  gone=$(LC_ALL=C comm -23 <(LC_ALL=C sort "$release/api.txt") "$work/api.txt")
  [ -z "$gone" ] || { printf 'FAILED: these released members are gone:\n%s\n' "$gone"; exit 1; }
  python3 .ci/stored_files.py "$release" $shared/conformance/drools
  [ ! -d "$release/language" ] ||
    JAVA_OPTS=${BRIEF_RUNS:-} python3 .ci/stored_files.py "$release/language" $shared/conformance/language
done
