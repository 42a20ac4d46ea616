"""Text in a window. VTK's own font has no Cyrillic."""

from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import vtkCoordinate, vtkTextActor, vtkTextProperty

from ..pictures.style import INK, font_file


def set_font(style: vtkTextProperty, size: int, colour: tuple[int, int, int] = INK, bold: bool = False) -> None:
    style.SetFontFamily(VTK_FONT_FILE)
    style.SetFontFile(font_file(bold))
    style.SetFontSize(size)
    style.SetColor(*(channel / 255 for channel in colour))
    style.ShadowOff()


def set_text(actor: vtkTextActor, text: str) -> None:
    """Users' names stay text: VTK would take $ for a formula and | for a table."""
    actor.SetInput(text.replace("$", "\\$").replace("|", "│"))


def pinned_text(anchor: tuple[float, float], offset: tuple[int, int], size: int) -> vtkTextActor:
    """Text that stays `offset` pixels from `anchor`, which is given as shares of the window from its lower left."""
    corner = vtkCoordinate()
    corner.SetCoordinateSystemToNormalizedViewport()
    corner.SetValue(*anchor)
    actor = vtkTextActor()
    actor.GetPositionCoordinate().SetReferenceCoordinate(corner)
    actor.SetPosition(*offset)
    set_font(actor.GetTextProperty(), size)
    return actor
