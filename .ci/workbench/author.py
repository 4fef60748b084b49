"""Takes the example project through Business Central as the manual says, in a browser.

Usage: author.py WORKBENCH_URL KIE_SERVER_URL FOLDER, with the password in $PASSWORD and ~/.netrc.
"""

import base64
import json
import os
import shutil
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Error as BrowserError
from playwright.sync_api import sync_playwright

WORKBENCH, KIE_SERVER, FOLDER = sys.argv[1:]
CLONE = Path(FOLDER, "clone")
RULES = CLONE / "src/main/resources/acme/fraud/fraud.udrl.txt"
TRANSLATION = RULES.with_name("fraud.credence.drl")
ERRORS = CLONE / "src/main/resources/credence-errors.drl"
PATIENCE = 90
ATTEMPTS = 4


def rest(url, body=None):
    user = base64.b64encode(f"author:{os.environ['PASSWORD']}".encode()).decode()
    headers = {"Content-Type": "application/json", "Accept": "application/json",
               "Authorization": f"Basic {user}"}
    data = None if body is None else json.dumps(body).encode()
    with urllib.request.urlopen(urllib.request.Request(url, data, headers)) as answer:
        return json.load(answer)


def until(what, condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.5)
    return result


def job(path, body):
    url = f"{WORKBENCH}/rest/jobs/{rest(f'{WORKBENCH}/rest/{path}', body)['jobId']}"
    return until(path, lambda: (now := rest(url))["status"] not in ("ACCEPTED", "APPROVED") and now)


def git(*arguments):
    identity = ["-c", "user.name=author", "-c", "user.email="]
    subprocess.run(["git", *identity, "-C", CLONE, *arguments], check=True, capture_output=True)


def pulled(condition):
    return lambda: git("pull", "--rebase") or condition()


def builds(status):
    """The workbench takes a moment to notice a push."""
    return lambda: job("spaces/acme/projects/fraud/maven/compile", {})["status"] == status


def create_project():
    assert job("spaces", {"name": "acme", "owner": "author", "defaultGroupId": "acme"})["status"] == "SUCCESS"
    project = {"name": "fraud", "groupId": "acme", "version": "1.0"}
    assert job("spaces/acme/projects", project)["status"] == "SUCCESS"
    CLONE.mkdir()
    git("clone", f"{WORKBENCH}/git/acme/fraud", ".")
    shutil.copytree("examples/workbench/project", CLONE, dirs_exist_ok=True)
    # The right count is then typed in the browser, so the results show that the edit took effect.
    RULES.write_text(RULES.read_text().replace("observed 9 of 98", "observed 50 of 98"))
    git("add", "-A")
    git("commit", "-m", "Add the rules")
    git("pull", "--rebase")
    git("push")


def open_project(page):
    page.goto("about:blank")
    page.goto(f"{WORKBENCH}/kie-wb.jsp")
    page.locator("[name=j_username]").or_(page.get_by_text("projects", exact=True)).first.wait_for()
    if page.locator("[name=j_username]").count():
        page.fill("[name=j_username]", "author")
        page.fill("[name=j_password]", os.environ["PASSWORD"])
        page.press("[name=j_password]", "Enter")
    for link in ("projects", "acme", "fraud"):
        click(page.get_by_text(link, exact=True))


def click(elements):
    elements.locator("visible=true").first.click()


def edit(page, count):
    """Types a count of frauds, and saves. The editor loads its text again when it gets the file's lock."""
    editor = "ace.edit(document.querySelector('.ace_editor'))"
    # A comment that is new each time, so that a second attempt has something to save.
    new = f"observed {count} of 98 // {time.monotonic_ns()}"

    def typed():
        page.evaluate(f"text => {editor}.setValue({editor}.getValue().replace(/observed .*/, text), -1)", new)
        page.wait_for_timeout(2000)
        if new not in page.evaluate(f"{editor}.getValue()"):
            return False
        click(page.get_by_role("button", name="Save"))
        page.wait_for_timeout(2000)
        git("pull", "--rebase")
        return new in RULES.read_text()

    click(page.get_by_text("fraud.udrl", exact=True))
    page.locator(".ace_editor", has_text="observed").click()
    until("the save", typed)


@contextmanager
def result():
    """What a step waits for once it has acted. If that never comes, the check fails at once."""
    try:
        yield
    except (BrowserError, TimeoutError) as missing:
        raise AssertionError(f"the result never came: {missing}") from missing


def save_a_bad_rule(page):
    # The notice fades, perhaps before we look.
    page.evaluate("""() => setInterval(() => {
        window.toldOfErrors ||= document.body.innerText.includes('The uncertain rules have errors');
    }, 200)""")
    edit(page, 99)
    with result():
        page.wait_for_function("window.toldOfErrors")
        until("the errors", pulled(ERRORS.exists))
        assert "fraud.udrl:7:5" in ERRORS.read_text(), ERRORS.read_text()
        until("the build to fail", builds("FAIL"))
    return "a bad rule is reported when it is saved, and fails the build"


def mend_the_rule(page):
    edit(page, 9)
    with result():
        until("the translation", pulled(lambda: not ERRORS.exists()))
        assert "observed( 9, 98 )" in TRANSLATION.read_text()
        until("the build to pass", builds("SUCCESS"))
    return "a rule file is translated when it is saved"


def deploy(page):
    def started():
        return "STARTED" in json.dumps(rest(f"{KIE_SERVER}/containers"))

    if not started():
        click(page.get_by_role("button", name="Deploy"))
    with result():
        until("the container", started)
    return "Deploy builds the project and starts it in KIE Server"


def edit_a_guided_rule(page):
    """Without Reimport, the workbench may keep a list of types that it made before the hook's push."""
    click(page.locator("[data-field=actions-dropdown] > button"))
    click(page.locator("[data-field=reimport]"))
    page.get_by_text("Reimport successful").wait_for()
    click(page.get_by_text("Hold likely fraud", exact=True))
    pattern = page.get_by_text("There is a Fraud with")
    pattern.wait_for()
    assert not page.locator(".editor-disabled-widget", has=pattern).count(), "the editor does not know the type Fraud"
    pattern.click()
    fields = page.locator(".modal-dialog select", has_text="payment").first
    offered = fields.inner_text().split()
    assert {"probability", "variance", "lower", "upper", "opinion"} <= set(offered), offered
    return "the guided editor offers " + " ".join(offered[1:])


def take(step, page):
    """The workbench redraws at its own pace, so a step that stalls starts again on a new page.

    That is only for finding its way about. A result that is wrong, or never comes, gets no second attempt.
    """
    for attempt in range(1, ATTEMPTS + 1):
        try:
            open_project(page)
            print("ok:", step(page))
            return
        except (BrowserError, TimeoutError, subprocess.CalledProcessError) as stall:
            if attempt == ATTEMPTS:
                raise
            print(f"{step.__name__}, attempt {attempt}: {stall}")


def main():
    create_project()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-gpu", "--disable-quic", "--disable-background-networking",
                  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"])
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        # Leaving an editor with unsaved text asks first.
        page.on("dialog", lambda dialog: dialog.accept())
        page.set_default_timeout(PATIENCE * 1000)
        try:
            for step in (save_a_bad_rule, mend_the_rule, deploy, edit_a_guided_rule):
                take(step, page)
        finally:
            page.screenshot(path="target/workbench/last-screen.png")


main()
