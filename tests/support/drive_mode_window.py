"""Opens a folder of modes in a real window, lets it run, picks another mode, and prints what it saw as JSON."""

import json
import sys
from pathlib import Path

from romashka.post.files.mode_folder import open_mode_folder
from romashka.post.viewer.modes import ModeWindow

FRAMES = 8

plotter = ModeWindow(open_mode_folder(Path(sys.argv[1]))).stage.plotter
mouse, frames, seen = plotter.iren.interactor, [], {}


def texts():
    return {one.GetInput(): one for own in plotter.renderers for one in own.GetViewProps() if one.IsA("vtkTextActor")}


def click(label):
    x, y = texts()[f"○ {label}"].GetPositionCoordinate().GetComputedDisplayValue(plotter.renderer)
    for event in ("LeftButtonPressEvent", "LeftButtonReleaseEvent"):
        mouse.SetEventPosition(x + 10, y + 7)
        mouse.InvokeEvent(event)


def on_timer(*_):
    frames.append(hash(plotter.screenshot(return_img=True).tobytes()))
    if len(frames) == FRAMES:
        click("2")
        click("Still")
    if len(frames) == 2 * FRAMES:
        seen.update(moving=len(set(frames[:FRAMES])), still=len(set(frames[FRAMES:])), texts=list(texts()))
        plotter.screenshot(Path(sys.argv[1]).with_name("window.png"))
        mouse.TerminateApp()


mouse.AddObserver("TimerEvent", on_timer)
plotter.show()
print(json.dumps(seen))
