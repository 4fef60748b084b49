# The HTML report in headless Chromium. Screenshots are left in target/report.
if ! command -v chromium >/dev/null; then
  apt-get update -qq
  apt-get install -y -qq chromium fonts-liberation >/dev/null
fi
venv=${BROWSER_VENV:-$PWD/target/browser}
if ! "$venv/bin/python" -c 'import playwright' 2>/dev/null; then
  python3 -m venv "$venv"
  "$venv/bin/python" -m pip install -q playwright
fi
"$venv/bin/python" .ci/report_check.py target/report
