"""Logistic regression on the inputs of credit.udrl, plain and Bayesian, with the split of docs/credit.md.

Usage: logistic.py credit.csv. Needs pandas and scikit-learn.
"""
import sys

import numpy
import pandas
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import brier_score_loss, log_loss, roc_auc_score

HELD_OUT_FROM = 3000
STEPS = 20_000


def inputs(loans: pandas.DataFrame) -> numpy.ndarray:
    return pandas.DataFrame({
        "Bad debts before": loans.Records == "yes",
        "No fixed job": loans.Job != "fixed",
        "Part-time job": loans.Job == "partime",
        "No family home": ~loans.Home.isin(["owner", "parents"]),
        "Separated": loans.Marital == "separated",
        "No stated income": loans.Income.isna(),
        "Years in the job": numpy.log2(1 + loans.Seniority),
        "Income": numpy.log2(loans.Income / 100),
        "Expenses": loans.Expenses / 10,
        "Assets": numpy.log2(1 + loans.Assets / 1000),
        "Debt": numpy.log2(1 + loans.Debt / 1000),
        "Amount": loans.Amount / 1000,
        "Amount, in doublings": numpy.log2(loans.Amount / 1000),
        "Tenths of the price on credit": 10 * loans.Amount / loans.Price,
    }).astype(float).fillna(0).to_numpy()


def posterior(design: numpy.ndarray, bad: numpy.ndarray) -> numpy.ndarray:
    """Draws by random-walk Metropolis, with a normal prior of deviation 2.5 on each standardised input."""
    rng = numpy.random.default_rng(1)
    size = design.shape[1]
    point = LogisticRegression(C=2.5**2, fit_intercept=False, tol=1e-8).fit(design, bad).coef_[0]
    chance = 1 / (1 + numpy.exp(-design @ point))
    information = (design.T * chance * (1 - chance)) @ design + numpy.eye(size) / 2.5**2
    steps = rng.multivariate_normal(numpy.zeros(size), numpy.linalg.inv(information) * 2.38**2 / size, STEPS)

    def log_density(weights: numpy.ndarray) -> float:
        score = design @ weights
        return float(bad @ score - numpy.logaddexp(0, score).sum() - weights @ weights / 2 / 2.5**2)

    here, draws = log_density(point), []
    for step in steps:
        there = log_density(point + step)
        if numpy.log(rng.random()) < there - here:
            point, here = point + step, there
        draws.append(point)
    return numpy.array(draws[STEPS // 10::10])


def scores(file: str, learned_from: int) -> dict[str, float]:
    """The scores of scikit-learn's default regression, and the Bayesian one's mean 90% width."""
    loans = pandas.read_csv(file)
    table, bad = inputs(loans), (loans.Status == "bad").to_numpy()
    known, real = table[:learned_from], bad[HELD_OUT_FROM:]
    model = LogisticRegression(tol=1e-8, max_iter=10_000).fit(known, bad[:learned_from])
    predicted = model.predict_proba(table[HELD_OUT_FROM:])[:, 1]
    design = numpy.c_[numpy.ones(len(table)), (table - known.mean(axis=0)) / known.std(axis=0)]
    draws = 1 / (1 + numpy.exp(-design[HELD_OUT_FROM:] @ posterior(design[:learned_from], bad[:learned_from]).T))
    low, high = numpy.quantile(draws, [0.05, 0.95], axis=1)
    return {"logLoss": log_loss(real, predicted), "brier": brier_score_loss(real, predicted),
            "auc": roc_auc_score(real, predicted), "bayesianLogLoss": log_loss(real, draws.mean(axis=1)),
            "width": float((high - low).mean())}


if __name__ == "__main__":
    for rows in (300, 3000):
        print(f"{rows} rows:", ", ".join(f"{name} {value:.4f}" for name, value in scores(sys.argv[1], rows).items()))
