"""Reconcile: a bill against a run, and the refund between two runs."""

from flask import Blueprint

from tariff.workbench.screens.reconcile import bills, differences, refunds

screen = Blueprint("reconcile", __name__, url_prefix="/reconcile")
for part in (bills.part, differences.part, refunds.part):
    screen.register_blueprint(part)
