"""The incentive's charge in OpenFisca. Each unit-month is an entity of one period, its fastest layout."""

import sys
from pathlib import Path

import numpy as np
from openfisca_core.entities import build_entity
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

from benchmarks.contenders import read_rows, timed, write_rows

MONTH = "2023-01"
INPUTS = ("icap_mw", "aeford", "average_uol", "average_schedule", "price", "days_counted")
FORMULAS = {
    "stop_loss_factor": lambda unit, month: np.minimum(unit("days_counted", month) / 5, 1),
    "capacity_revenue": lambda unit, month: (
        unit("icap_mw", month) * (1 - unit("aeford", month)) * unit("price", month) * 1_000
    ),
    "performance_value": lambda unit, month: (
        (unit("average_uol", month) - unit("average_schedule", month))
        * unit("price", month)
        * 1_000
        * unit("stop_loss_factor", month)
    ),
    "charge_cap": lambda unit, month: unit("stop_loss_factor", month) * unit("capacity_revenue", month),
    "charge": lambda unit, month: np.round(
        np.maximum(np.minimum(unit("performance_value", month), 0), -unit("charge_cap", month)), 2
    ),
}


def main(data: Path, out: Path) -> None:
    entity = build_entity("unit", "units", "A unit in a month", is_person=True)
    system = TaxBenefitSystem([entity])
    for name in (*INPUTS, *FORMULAS):
        fields = {"value_type": float, "entity": entity, "definition_period": DateUnit.MONTH}
        formula = {"formula": FORMULAS[name]} if name in FORMULAS else {}
        system.add_variable(type(name, (Variable,), fields | formula))
    file = data / "unit_months.csv"
    columns = np.loadtxt(file, np.float32, delimiter=",", skiprows=1, usecols=range(2, 8)).T.copy()
    simulation = SimulationBuilder().build_default_simulation(system, columns.shape[1])
    for name, column in zip(INPUTS, columns, strict=True):
        simulation.set_input(name, MONTH, column)
    with timed():
        charges = simulation.calculate("charge", MONTH)
    rows = zip(read_rows(file), charges.tolist(), strict=True)
    write_rows(out / "charge.csv", "unit,month,value", ((r["unit"], r["month"], f"{c:.2f}") for r, c in rows))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
