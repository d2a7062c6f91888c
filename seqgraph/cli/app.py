"""The list of commands."""

from typing import Annotated

import typer

from seqgraph import __version__
from seqgraph.cli import analysing, measuring, storing

app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})

# A negative node id looks like an option, so these commands take unknown options as arguments.
_TAKES_A_NODE = {"ignore_unknown_options": True}

app.command()(measuring.demo)
app.command()(storing.compress)
app.command()(storing.decompress)
app.command()(storing.info)
app.command(context_settings=_TAKES_A_NODE)(storing.neighbors)
app.command()(analysing.proximity)
app.command()(analysing.cluster)
app.command()(measuring.evaluate)
app.command()(analysing.plot)
app.command(context_settings=_TAKES_A_NODE)(analysing.fold)
app.command()(analysing.outliers)
app.command()(measuring.run)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"seqgraph {__version__}")
        raise typer.Exit


@app.callback()
def seqgraph(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    """Shrink a social network to a chosen size while keeping its communities."""
