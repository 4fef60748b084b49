# Source this to get Chromium, and $BROWSER_PYTHON: a Python with Playwright and pypdf.
if ! command -v chromium >/dev/null; then
  apt-get update -qq
  apt-get install -y -qq chromium fonts-liberation >/dev/null
fi
BROWSER_VENV=${BROWSER_VENV:-$PWD/target/browser}
BROWSER_PYTHON=$BROWSER_VENV/bin/python
if ! "$BROWSER_PYTHON" -c 'import playwright, pypdf' 2>/dev/null; then
  python3 -m venv "$BROWSER_VENV"
  "$BROWSER_PYTHON" -m pip install -q playwright pypdf
fi
