"""A report as one HTML page that needs nothing else."""

import re
from pathlib import Path

import jinja2
from markupsafe import Markup

from tccert.render import figure
from tccert.render.story import LOOKS, Story


def _inline(drawing: figure.Drawing, story: Story) -> Markup:
    """Matplotlib has escaped all text. Its prologue and metadata name hosts, so they go."""
    svg = figure.saved(drawing, story, "svg").decode()
    svg = re.sub(
        r"<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL
    )
    svg = re.sub(r'<g id="[\w.]+"', "<g", svg)  # each figure would repeat the same ids
    return Markup(re.sub(r' xmlns(:\w+)?="[^"]*"', "", svg, count=2))


def page(story: Story) -> str:
    drawings = (
        (story.strip if story.moves_come_first else None, figure.strip_figure),
        (story.series, figure.series_figure),
        (story.mixes, figure.mixes_figure),
    )
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.html").render(
        story=story,
        figures=[(part.title, _inline(drawing, story)) for part, drawing in drawings if part],
        looks=[
            (colour, " ".join(f"{x:g},{-y:g}" for x, y in outline)) for colour, outline in LOOKS
        ],
    )
