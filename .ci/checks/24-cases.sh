# Cases for any command, each a folder with its inputs and the values that must come out.
folders=(
  files
  compare
  questions
  why-not
  scorecards
)
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
python3 ../shared/expect.py "${folders[@]/#/../shared/cases/}"
