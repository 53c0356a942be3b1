"""The command `invest`."""

import argparse
from pathlib import Path

from spectrumpy import api
from spectrumpy.cli.common import (
    Commands,
    add_command,
    add_excel_csv,
    keep_inputs,
    write_module,
)
from spectrumpy.files.spreadsheets import is_excel
from spectrumpy.models.investment.tasks import can_calibrate
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _invest(options: argparse.Namespace) -> None:
    keep_inputs(options.output, [options.file])
    is_excel(options.output)
    projection = api.open_projection(options.file)
    try:
        if not projection.is_active("investment"):
            raise InputError(_("the Investment module is not ticked in the Projection Manager."))
        if options.seed is not None:
            projection.set("invest_seed", options.seed)
        if can_calibrate(projection):
            for task in ("calibrate", "sample") if options.mcmc else ("calibrate",):
                api.run_task(projection, task)
        api.run_task(projection, "optimise")
        if projection.get("invest_withdrawals"):
            api.run_task(projection, "optimise_withdrawal")
    except InputError as error:
        raise InputError(f"{options.file.name}: {error}") from None
    write_module(projection, "investment", options.file, options.output, options.excel_csv)


def add_commands(commands: Commands) -> None:
    invest = add_command(
        commands, "invest", _invest, _("calibrate, optimise and run the scenarios")
    )
    invest.add_argument("file", type=Path, metavar="FILE")
    invest.add_argument("--seed", type=int, metavar="N")
    invest.add_argument("--mcmc", action="store_true", help=_("add bounds from MCMC"))
    add_excel_csv(invest)
