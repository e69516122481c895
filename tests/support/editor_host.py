"""Shows the editor in DawDreamer or pedalboard. The arguments are HOST PLUGIN OUT.

Once the editor is closed, it saves a bar of lane 1 to OUT.
"""

import ctypes
import sys

import numpy as np

host, path, out = sys.argv[1:]
SETTINGS = {"L1 Solo": 1, "L1 Decay": 0.25}
if sys.platform == "linux":
    # Both hosts ask X about windows that are gone. A DAW ignores such errors; Xlib by itself would exit.
    ignore = ctypes.CFUNCTYPE(ctypes.c_int)(lambda: 0)
    ctypes.CDLL("libX11.so.6").XSetErrorHandler(ignore)
if host == "pedalboard":
    import pedalboard

    plugin = pedalboard.load_plugin(path, initialization_timeout=0)
    plugin.show_editor()
    for name, fraction in (SETTINGS | {"Clock": 1, "Play": 1}).items():
        plugin.parameters[name.lower().replace(" ", "_")].raw_value = fraction
    audio = plugin([], duration=1.99, sample_rate=48_000)
else:
    import dawdreamer

    engine = dawdreamer.RenderEngine(48_000, 512)
    plugin = engine.make_plugin_processor("descent", path)
    plugin.open_editor()
    for param in plugin.get_parameters_description():
        if param["name"] in SETTINGS:
            plugin.set_parameter(param["index"], SETTINGS[param["name"]])
    engine.load_graph([(plugin, [])])
    engine.render(1.99)
    audio = engine.get_audio()
np.save(out, audio)
