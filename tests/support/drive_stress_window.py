"""Opens a result folder in a real window, clicks through it, and prints what it then shows as JSON."""

import json
import sys

import numpy as np

from romashka.post.files.stored_fields import open_folder
from romashka.post.viewer.display import require_display
from romashka.post.viewer.stresses import StressWindow

require_display()
stage = StressWindow(open_folder(sys.argv[1])).stage
plotter = stage.plotter
plotter.show(interactive_update=True, auto_close=False)
mouse = plotter.iren.interactor


def texts():
    return {prop.GetInput(): prop for prop in plotter.renderer.GetViewProps() if prop.IsA("vtkTextActor")}


def drag(start, end):
    for place, event in ((start, "LeftButtonPressEvent"), (end, "MouseMoveEvent"), (end, "LeftButtonReleaseEvent")):
        mouse.SetEventPosition(*map(int, place))
        mouse.InvokeEvent(event)


def click(label):
    x, y = texts()[f"○ {label}"].GetPositionCoordinate().GetComputedDisplayValue(plotter.renderer)
    drag((x + 30, y + 7), (x + 30, y + 7))


def state():
    plotter.render()
    picture = plotter.screenshot(return_img=True)[100:-120, 280:-130]
    return {"texts": list(texts()), "wheel_pixels": int((np.ptp(picture, axis=2) > 40).sum())}


states = {"first": state()}
click("daisy")
click("Hoop stress")
states["chosen"] = state()
width, height = plotter.window_size
drag((0.425 * width, 0.085 * height), (0.72 * width, 0.085 * height))
states["deformed"] = state()
click("Along the axis")
states["cut"] = state()
for name in ("pushed", "pushed again"):
    plotter.renderer.SetWorldPoint(200, stage._handle.GetOrigin()[1], 30, 1)
    plotter.renderer.WorldToDisplay()
    x, y, _ = plotter.renderer.GetDisplayPoint()
    drag((x, y), (x + 25, y + 40))
    states[name] = state()
plotter.close()
print(json.dumps(states))
