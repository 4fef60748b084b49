"""Asks the running service of examples/spring-boot, and compares with values worked out by hand."""
import json
import sys
import urllib.error
import urllib.request
from typing import Any

OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))
ABROAD = {"amount": 900, "abroad": True}


def ask(path: str, body: object = None, status: int = 200) -> Any:
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(sys.argv[1] + path, data, {"Content-Type": "application/json"})
    try:
        response = OPENER.open(request, timeout=60)
    except urllib.error.HTTPError as refusal:
        response = refusal
    answer = json.load(response)
    assert response.status == status, f"{path} {body}: {response.status} {answer}"
    return answer


def seen(fact: str, value: bool) -> dict[str, object]:
    return {"fact": {fact: {}}, "value": value}


def metric(name: str, statistic: str) -> float:
    measurements = ask("/actuator/metrics/" + name)["measurements"]
    return next(each["value"] for each in measurements if each["statistic"] == statistic)


# Each label is (K + 1) / (N + 2). The tolerance allows for the default method, which may sample.
prior = 1 - (1 - 0.05 * 0.8) * 0.98 * 0.99
if_stolen = 1 - 0.2 * 0.98 * 0.99

if sys.argv[2] == "restarted":
    kept = ask("/cases/7/evidence", [])
    assert abs(kept["mean"] - if_stolen) < 1e-3, kept
    later = ask("/cases/7/evidence", [seen("acme.payments.Disputed", True)])
    fraud_and_dispute = if_stolen * (1 - 0.2 * 0.98)
    expected = fraud_and_dispute / (fraud_and_dispute + (1 - if_stolen) * 0.02)
    assert abs(later["mean"] - expected) < 3e-3, later
    print("ok: the payments service keeps its evidence across a restart")
    sys.exit()

assert abs(ask("/cases/7", {"payment": ABROAD})["mean"] - prior) < 1e-3
ask("/cases/7/evidence", [seen("acme.payments.Stolen", True)])
ask("/cases/7/evidence", [seen("acme.payments.Stolen", False)], 422)
ask("/cases/8/evidence", [], 404)

score = ask("/score", {"payment": ABROAD})
assert abs(score["mean"] - prior) < 1e-3, score
assert score["interval"]["low"] < prior < score["interval"]["high"], score

stolen = ask("/score", {"payment": ABROAD, "evidence": [seen("acme.payments.Stolen", True)]})
assert abs(stolen["mean"] - if_stolen) < 1e-3, stolen

disputed = {"payment": ABROAD, "evidence": [seen("acme.payments.Disputed", True)]}
explanation = ask("/explain", disputed)
assert explanation["derivations"][0]["steps"][0]["rule"] == "Stolen card used abroad", explanation
effect = explanation["evidenceEffects"][0]
if_fraud = prior * (1 - 0.2 * 0.98)
assert abs(effect["probabilityWithout"] - prior) < 1e-3, effect
assert abs(prior + effect["change"] - if_fraud / (if_fraud + (1 - prior) * 0.02)) < 3e-3, effect

both = [seen("acme.payments.Stolen", value) for value in (True, False)]
assert "Stolen()" in ask("/score", {"payment": ABROAD, "evidence": both}, 422)["message"]
ask("/score", {"payment": ABROAD, "evidence": [seen("java.util.ArrayList", True)]}, 400)
ask("/score", {"payment": {"amount": 900}}, 400)
ask("/score", {}, 400)

inferences, hits = metric("credence.inferences", "COUNT"), metric("credence.cache.hits", "COUNT")
assert ask("/score", {"payment": ABROAD}) == score
assert metric("credence.inferences", "COUNT") > inferences >= 4
assert metric("credence.inferences", "TOTAL_TIME") > 0
assert metric("credence.cache.hits", "COUNT") > hits
assert metric("credence.problems", "VALUE") == 0
print("ok: the payments service")
