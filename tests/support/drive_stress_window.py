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
    drawn = [renderer for renderer in plotter.renderers if renderer.GetDraw()]
    return {one.GetInput(): one for own in drawn for one in own.GetViewProps() if one.IsA("vtkTextActor")}


def pixel(point, pane=0):
    """Of a point in millimetres."""
    renderer = stage.panes[pane].renderer
    renderer.SetWorldPoint(*point, 1)
    renderer.WorldToDisplay()
    return np.array(renderer.GetDisplayPoint()[:2])


def point_at(point):
    mouse.SetEventPosition(*map(round, pixel(point)))
    mouse.InvokeEvent("MouseMoveEvent")


def drag(start, end):
    for place, event in ((start, "LeftButtonPressEvent"), (end, "MouseMoveEvent"), (end, "LeftButtonReleaseEvent")):
        mouse.SetEventPosition(*map(int, place))
        mouse.InvokeEvent(event)


def click(label):
    x, y = texts()[f"○ {label}"].GetPositionCoordinate().GetComputedDisplayValue(plotter.renderer)
    drag((x + 30, y + 7), (x + 30, y + 7))


def state():
    plotter.render()
    picture = plotter.screenshot(return_img=True)[70:-125, 280:-130]
    return {"texts": list(texts()), "wheel_pixels": int((np.ptp(picture, axis=2) > 40).sum())}


states = {"first": state()}
ON_THE_FACE = (0, -200, 60)
point_at(ON_THE_FACE)
states["probed"] = state()
click("Safety factor")
click("base, light")
drag((450, 400), (480, 390))
point_at(ON_THE_FACE)
states["compared"] = state() | {"apart": (pixel(ON_THE_FACE, 1) - pixel(ON_THE_FACE)).tolist()}
click("Von Mises stress")
click("Go to the peak")
first = stage.panes[0].renderer
states["at the peak"] = state() | {"off centre": (pixel((100, 0, 30)) - first.GetCenter()).tolist()}
click("Whole wheel")
click("None")
click("Nothing")
click("daisy")
click("Hoop stress")
states["chosen"] = state()
width, height = plotter.window_size
drag((0.425 * width, 0.085 * height), (0.72 * width, 0.085 * height))
states["deformed"] = state()
click("Along the axis")
states["cut"] = state()
for name in ("pushed", "pushed again"):
    x, y = pixel((200, stage._handle.GetOrigin()[1], 30))
    drag((x, y), (x + 25, y + 40))
    states[name] = state()
plotter.close()
print(json.dumps(states))
