# Inputs that once gave a wrong number or were refused, and traps that must run with a warning.
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
python3 ../shared/check.py ../shared/conformance/faults

for file in ../shared/conformance/warnings/*.udrl; do
  for command in check run; do
    said=$(./credence $command "$file" 2>&1 >/dev/null) &&
      grep -Eq "^$file:[0-9]+:[0-9]+: warning: " <<<"$said" ||
      { echo "FAILED: $command $file must succeed with a warning, but said: $said"; exit 1; }
  done
  echo "ok: $file"
done
