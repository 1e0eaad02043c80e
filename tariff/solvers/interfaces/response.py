"""How each border's heat rate responds to interchange: a regression of hourly changes, with AR(1) errors."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.stats.stattools import durbin_watson
from statsmodels.tsa.statespace.sarimax import SARIMAX

from tariff.solvers.interfaces.borders import RULEBOOK, read_borders
from tariff.solvers.tables import Given, Solution
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError

TERMS = {"own": "export", "neighbouring": "neighbouring_export", "total": "total_export"}
LEAST_CHANGES = 30  # in a regime: ten for each coefficient
MOST_ITERATIONS = 200
_NEGLIGIBLE = 1e-8  # relative to the size of the data
_ASSUMPTIONS = {
    "equation": "The hourly change in a border's heat rate is linear in the changes in its area's own, "
    "neighbouring and total exports, with no constant.",
    "errors": "Errors are first-order autoregressive, and the fit is by exact maximum likelihood.",
    "regimes": "A change belongs to the regime of the hour that it starts from, and a regime with fewer than "
    f"{LEAST_CHANGES} changes gets no response.",
    "gaps": "No change is taken across a gap in the hours, and the serial correlation decays over it.",
}


def price_response(given: Given, rulebook: PathLike = RULEBOOK) -> Solution:
    columns = {"heat_rate": float, "regime": str, **dict.fromkeys(TERMS.values(), float)}
    borders = read_borders(given, rulebook, columns)
    responses, fits, notes = [], [], list(borders.warnings)
    for (interface, area), rows in borders.frame.groupby(["interface", "area"]):
        name, key = f"{area}'s side of {interface}", {"interface": interface, "area": area}
        target, design, left_out = _changes(name, rows)
        estimates, fit = _fit(name, target, design)
        responses += [{**key, **row} for row in estimates]
        fits.append({**key, **fit})
        notes += left_out
    hours = borders.frame["hour"].drop_duplicates().sort_values()
    if gaps := int((hours.diff() > pd.Timedelta(hours=1)).sum()):
        notes.append(f"gaps in the hours: {gaps}. No change is taken across a gap")
    tables = {"interface_responses": pd.DataFrame(responses), "interface_fits": pd.DataFrame(fits)}
    summary = f"Fitted {len(fits)} equations to {len(hours):,} hours."
    return Solution(tables, [summary], notes, assumptions=_ASSUMPTIONS)


def _changes(name: str, rows: pd.DataFrame) -> tuple[pd.Series[float], pd.DataFrame, list[str]]:
    """The change in heat rate in every hour of the span, NaN if unusable, and its regressors by regime."""
    hourly = rows.set_index("hour").tz_convert("UTC").asfreq("h")
    changes = hourly[["heat_rate", *TERMS.values()]].diff()
    # The regime at the end of a change depends on its error, and would bias the slopes.
    regimes = hourly["regime"].shift().where(changes["heat_rate"].notna())
    counts = regimes.value_counts().reindex(sorted(set(rows["regime"])), fill_value=0)
    kept, thin = counts[counts >= LEAST_CHANGES], counts[counts < LEAST_CHANGES]
    if kept.empty:
        cause = f"{name} has too few hourly changes to fit: at most {counts.max()} in a regime"
        raise TariffError(Problem(cause, f"Give more consecutive hours: a regime needs {LEAST_CHANGES}."))
    # An area with one interface in the study has no neighbouring flow to respond to.
    terms = [term for term in TERMS if term != "neighbouring" or rows["neighbouring_export"].any()]
    design = {
        (regime, term): changes[TERMS[term]].where(regimes == regime, 0.0)
        for regime in kept.index
        for term in terms
    }
    notes = [
        f"{name} has no response for the {regime} regime: it needs {LEAST_CHANGES} changes, and has {count}"
        for regime, count in thin.items()
    ]
    return changes["heat_rate"].where(regimes.isin(kept.index)), pd.DataFrame(design), notes


def _fit(
    name: str, target: pd.Series[float], design: pd.DataFrame
) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    used = target.notna().to_numpy()
    x, y = design.to_numpy(), target.to_numpy()
    sizes = np.sqrt((x[used] ** 2).mean(axis=0))
    if not sizes.all() or np.linalg.cond(x[used] / sizes) > 1 / _NEGLIGIBLE:
        cause = (
            f"the responses of {name} cannot be told apart: in some regime a flow is fixed, or follows others"
        )
        remedy = "Give more hours, and check that `net_export_mw` covers the interfaces outside the study."
        raise TariffError(Problem(cause, remedy))
    x = x / sizes
    start = np.linalg.lstsq(x[used], y[used])[0]
    residuals = y - x @ start
    noise = np.sqrt((residuals[used] ** 2).mean())
    if noise <= _NEGLIGIBLE * np.abs(y[used]).max():
        cause = (
            f"the heat rate at {name} is fixed, or follows the flows exactly, so no likelihood is greatest"
        )
        raise TariffError(Problem(cause, "Check its prices, or write `interface_responses` yourself."))
    # Fitting what least squares leaves, at unit size, keeps the optimiser well scaled. The Kalman filter
    # passes over NaNs, so the correlation fades across a gap as it should.
    model = SARIMAX(residuals / noise, x, order=(1, 0, 0))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # convergence is tested below
        result = model.fit([*np.zeros_like(start), 0.0, 1.0], maxiter=MOST_ITERATIONS, disp=False)
    if not result.mle_retvals["converged"] or not np.isfinite([*result.params, *result.bse]).all():
        cause = f"the fit for {name} did not converge"
        raise TariffError(Problem(cause, "Check its prices and flows for wild values, or give more hours."))
    slopes, errors = (start + noise * result.params[:-2]) / sizes, noise * result.bse[:-2] / sizes
    estimates: dict[str, dict[str, Any]] = {}
    for (regime, term), slope, error in zip(design.columns.to_numpy(), slopes, errors, strict=True):
        blank = dict.fromkeys(TERMS, 0.0) | {f"{each}_error": np.nan for each in TERMS}
        estimates.setdefault(regime, {"regime": regime, **blank}).update(
            {term: slope, f"{term}_error": error}
        )
    fit = {
        "changes": int(used.sum()),
        "serial_correlation": result.params[-2],
        "durbin_watson_before": durbin_watson(residuals[used]),
        "durbin_watson_after": durbin_watson(result.standardized_forecasts_error[0][used]),
    }
    return list(estimates.values()), fit
