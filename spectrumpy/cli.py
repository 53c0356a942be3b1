"""The command line: the window by default, and the same jobs without a display."""

import argparse
import multiprocessing
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from spectrumpy import __version__, api
from spectrumpy.core.errors import InputError, UnitError
from spectrumpy.core.faults import report_fault
from spectrumpy.core.i18n import _
from spectrumpy.core.projection import Projection
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files.prevalence.figures import UNITS
from spectrumpy.files.spreadsheets import is_excel, write_tidy
from spectrumpy.gui.system import require_qt
from spectrumpy.models.aim.inputs.epidemic import EPIDEMIC_TYPE
from spectrumpy.models.aim.inputs.methods import METHOD
from spectrumpy.models.demography.easyproj import VARIANTS
from spectrumpy.models.hepatitis_b.inputs import use_lowest_dic
from spectrumpy.models.investment.tasks import can_calibrate


def _say(lines: Iterable[str], prefix: str = "") -> None:
    for line in lines:
        print(f"{prefix}{line}", file=sys.stderr)


def _years(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*([0-9]{4})\s*[-–]\s*([0-9]{4})\s*", text)
    if not found:
        raise InputError(
            _("--years: write “{text}” as FIRST-LAST, such as 1970-2030.").format(text=text)
        )
    return int(found[1]), int(found[2])


def _keep_inputs(output: Path, inputs: Iterable[Path]) -> None:
    if any(output.resolve() == path.resolve() for path in inputs):
        raise InputError(_("{file} is an input, and would be overwritten.").format(file=output))


def _new(options: argparse.Namespace) -> None:
    projection = api.new_projection(
        *_years(options.years),
        country=options.country,
        variant=options.variant,
        title=options.title,
    )
    projection.set("method", options.method)
    projection.set("epidemic_type", options.epidemic)
    notices = []
    if options.prevalence:
        _keep_inputs(options.output, [options.prevalence])
        try:
            notices = api.read_prevalence(projection, options.prevalence, unit=options.unit or "")
        except UnitError as error:
            advice = _("Answer with --unit percent or --unit fraction.")
            raise InputError(f"{error} {advice}") from None
    api.save_projection(projection, options.output)
    _say(notices)


def _example(options: argparse.Namespace) -> None:
    api.save_projection(api.open_example(options.name), options.output)


def _convert(options: argparse.Namespace) -> None:
    _keep_inputs(options.output, [options.file])
    api.save_projection(api.open_projection(options.file), options.output)


def _calculated(options: argparse.Namespace) -> list[Projection]:
    _keep_inputs(options.output, options.files)
    projections = [api.open_projection(path) for path in options.files]
    for path, projection in zip(options.files, projections, strict=True):
        try:
            projection.results()
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from None
    return projections


def _warn(paths: Sequence[Path], projections: Sequence[Projection]) -> None:
    for path, projection in zip(paths, projections, strict=True):
        if api.is_import(path):
            _say(api.import_summary(projection), _("{file}: not modelled: ").format(file=path.name))
        _say(projection.results().warnings, f"{path.name}: ")


def _run(options: argparse.Namespace) -> None:
    projections = _calculated(options)
    api.write_results(projections, options.output, draws=options.draws, seed=options.seed)
    _warn(options.files, projections)


def _write_module(projection: Projection, module_id: str, source: Path, output: Path) -> None:
    try:
        results = projection.results(module_id)
        rows = list(results.module_rows(module_id))
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    write_tidy(output, {projection.title: rows})
    _say(results.run(module_id).warnings, f"{source.name}: ")


def _mot(options: argparse.Namespace) -> None:
    _keep_inputs(options.output, [options.table])
    projection = api.new_projection(
        EARLIEST_YEAR, LATEST_YEAR, title=options.table.stem, modules=["mot"]
    )
    projection.set("mot_totals", "typed")
    projection.set("mot_adults", options.adults)
    projection.set("mot_sti_rule", options.sti)
    if options.year is not None:
        projection.set("mot_year", options.year)
    notices = api.read_table(projection, "mot_groups", options.table)
    _write_module(projection, "mot", options.table, options.output)
    _say(notices[1:])


def _invest(options: argparse.Namespace) -> None:
    _keep_inputs(options.output, [options.file])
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
    except InputError as error:
        raise InputError(f"{options.file.name}: {error}") from None
    _write_module(projection, "investment", options.file, options.output)


def _hbv(options: argparse.Namespace) -> None:
    _keep_inputs(options.output, filter(None, [options.studies, options.coverage]))
    is_excel(options.output)
    projection = api.new_projection(
        EARLIEST_YEAR, LATEST_YEAR, title=options.studies.stem, modules=["hepatitis_b"]
    )
    projection.set("hbv_seed", options.seed)
    if options.year is not None:
        projection.set("hbv_year", options.year)
    notices = api.read_table(projection, "hbv_studies", options.studies)
    if options.coverage:
        notices += api.read_coverage(projection, options.coverage)
    try:
        if options.compare:
            api.run_task(projection, "hbv_comparison")
            use_lowest_dic(projection, {})
            chosen = (f"hbv_{name}" for name in ("ratio", "radius", "weights", "transformation"))
            notices += [
                f"{_(projection.declaration(n).label)}: {projection.get(n)}" for n in chosen
            ]
        api.run_task(projection, "hbv_fit")
    except InputError as error:
        raise InputError(f"{options.studies.name}: {error}") from None
    _say(notices)
    _write_module(projection, "hepatitis_b", options.studies, options.output)


def _report(options: argparse.Namespace) -> None:
    if options.output.suffix.lower() != ".pdf":
        raise InputError(_("{file}: the name must end in .pdf.").format(file=options.output.name))
    projections = _calculated(options)
    titles = api.distinct_titles(projection.title for projection in projections)
    require_qt(needs_screen=False)
    from spectrumpy.gui.printing.report import write_report
    from spectrumpy.views.display import Shown

    shown = [
        Shown(
            each,
            style,
            titles[style],
            estimate_ranges(each, options.draws, options.seed) if options.draws else None,
        )
        for style, each in enumerate(projections)
    ]
    write_report(shown, options.output, options.paper, options.every)
    _warn(options.files, projections)


def _window(files: Sequence[str]) -> int:
    require_qt(needs_screen=True)
    from spectrumpy.gui.application import run

    return run([Path(name) for name in files])


def _parser() -> tuple[argparse.ArgumentParser, Sequence[str]]:
    parser = argparse.ArgumentParser(
        prog="spectrumpy",
        usage=_("spectrumpy [FILE...]\n       spectrumpy COMMAND ..."),
        description=_("Project an HIV epidemic. With no command, the window opens."),
    )
    parser.add_argument("--version", action="version", version=f"spectrumpy {__version__}")
    commands = parser.add_subparsers(title=_("commands"), prog="spectrumpy", required=True)

    new = commands.add_parser("new", help=_("make a projection for a country"))
    new.add_argument("--country", required=True, help=_("a name or an ISO code"))
    new.add_argument("--years", required=True, metavar="FIRST-LAST")
    new.add_argument("--variant", choices=VARIANTS, default="medium")
    new.add_argument("--prevalence", type=Path, metavar="FILE", help=_("EPP .SPT, CSV or Excel"))
    new.add_argument("--unit", choices=UNITS, help=_("of the prevalence, where it could be either"))
    new.add_argument("--epidemic", choices=EPIDEMIC_TYPE.options, default=EPIDEMIC_TYPE.default)
    new.add_argument("--method", choices=METHOD.options, default=METHOD.default)
    new.add_argument("--title")

    example = commands.add_parser("example", help=_("save a shipped example"))
    example.add_argument("name", help=", ".join(api.examples()))

    convert = commands.add_parser("convert", help=_("save as .spectrumpy, or the inputs as .xlsx"))
    convert.add_argument("file", type=Path, metavar="FILE")

    run = commands.add_parser("run", help=_("write all results as a .csv or .xlsx table"))
    report = commands.add_parser("report", help=_("write the summary report as a PDF"))
    for command in (run, report):
        command.add_argument("files", type=Path, nargs="+", metavar="FILE")
        command.add_argument(
            "--draws", type=int, default=0, metavar="N", help=_("add 95%% ranges from N draws")
        )
        command.add_argument("--seed", type=int, default=1, metavar="N")
    report.add_argument("--paper", choices=("a4", "letter"), type=str.lower, default="a4")
    report.add_argument(
        "--every", choices=(1, 5, 10), type=int, default=5, help=_("years between columns")
    )

    mot = commands.add_parser("mot", help=_("new infections by risk group, from a table of groups"))
    mot.add_argument("table", type=Path, metavar="TABLE")
    mot.add_argument(
        "--adults",
        type=float,
        default=0,
        metavar="N",
        help=_("the adult population, for sizes in percent"),
    )
    mot.add_argument("--year", type=int, help=_("for the results' year column"))
    mot.add_argument(
        "--sti",
        choices=("partner", "higher"),
        default="partner",
        help=_("whose STI prevalence counts"),
    )

    invest = commands.add_parser("invest", help=_("calibrate, optimise and run the scenarios"))
    invest.add_argument("file", type=Path, metavar="FILE")
    invest.add_argument("--seed", type=int, metavar="N")
    invest.add_argument("--mcmc", action="store_true", help=_("add bounds from MCMC"))

    hbv = commands.add_parser("hbv", help=_("hepatitis B prevalence, from a table of serosurveys"))
    hbv.add_argument("studies", type=Path, metavar="STUDIES")
    hbv.add_argument("--coverage", type=Path, metavar="FILE", help=_("WHO and UNICEF's workbook"))
    hbv.add_argument("--seed", type=int, default=1, metavar="N")
    hbv.add_argument("--year", type=int, help=_("Year of the estimates"))
    hbv.add_argument("--compare", action="store_true", help=_("Use the lowest DIC"))

    jobs = {new: _new, example: _example, convert: _convert, run: _run, report: _report}
    jobs |= {mot: _mot, invest: _invest, hbv: _hbv}
    for command, job in jobs.items():
        command.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
        command.set_defaults(job=job)
    return parser, list(commands.choices)


def _is_file_name(argument: str) -> bool:
    return not argument.startswith("-") and bool(Path(argument).suffix or Path(argument).exists())


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        parser, commands = _parser()
        if not arguments or (arguments[0] not in commands and _is_file_name(arguments[0])):
            return _window(arguments)
        options = parser.parse_args(arguments)
        options.job(options)
    except InputError as error:
        _say([str(error)], "spectrumpy: ")
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        _say([report_fault(error)])
        return 70
    return 0
