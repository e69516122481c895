"""Acts as a bare VST3 host on X11 for the plugin that its argument names.

It prints each call of the editor's edits, and whether its own thread made it.
It says that it is processing and never does, as under some hosts' bypass. When it is ended it prints two parameters.
"""

import ctypes as C
import os
import select
import signal
import sys
import threading

CONTROLLER = bytes.fromhex("DCD7BBE37742448DA874AACC979C759E")
PROCESSOR = bytes.fromhex("42043F99B7DA453CA569E79D9AAEC33D")
RUN_LOOP = bytes.fromhex("18C3536697764F1A9C5B83857A871389")
Pointer, alive, handlers = C.c_void_p, [], {}


def call(interface, slot, *arguments, returns=C.c_int32):
    function = C.cast(interface, C.POINTER(C.POINTER(Pointer)))[0][slot]
    return C.CFUNCTYPE(returns, *[Pointer] * (1 + len(arguments)))(function)(interface, *arguments)


def implement(*methods):
    """Makes a COM object that answers a query for the run loop.

    Each of its methods takes two word-sized arguments.
    """

    def query(wanted, place):
        if C.string_at(wanted, 16) != RUN_LOOP:
            return -1
        C.cast(place, C.POINTER(Pointer))[0] = run_loop

    kind = C.CFUNCTYPE(C.c_int32, Pointer, Pointer, Pointer)
    functions = [kind(lambda _, a, b, do=do: do(a, b) or 0) for do in (query, nothing, nothing, *methods)]
    instance = C.pointer((kind * len(functions))(*functions))
    alive.append(instance)
    return C.addressof(instance)


def nothing(*_):
    pass


def report(name):
    return lambda *_: print(name, threading.current_thread() is threading.main_thread(), flush=True)


run_loop = implement(lambda handler, fd: handlers.update({(fd or 0) & 0xFFFF: handler}), nothing, nothing, nothing)


def value_of(key):
    """Returns a parameter's value from 0 to 1. The framework numbers it by a hash of its key."""
    number = 0
    for byte in key.encode():
        number = (31 * number + byte) % 2**31
    return call(controller, 14, number, returns=C.c_double)


def end(*_):
    print(value_of("l1_hits"), value_of("l8_steps"), flush=True)
    os._exit(0)


signal.signal(signal.SIGTERM, end)
x11 = C.CDLL("libX11.so.6")
x11.XOpenDisplay.restype = Pointer
display = Pointer(x11.XOpenDisplay(None))
window = x11.XCreateSimpleWindow(display, x11.XDefaultRootWindow(display), 0, 0, 1100, 720, 0, 0, 0)
x11.XMapWindow(display, window)
x11.XSync(display, 0)

library = C.CDLL(f"{sys.argv[1]}/Contents/{os.uname().machine}-linux/Descent.so")
library.GetPluginFactory.restype = Pointer
controller = Pointer()
assert call(library.GetPluginFactory(), 6, b"DescentEuclidSeq", CONTROLLER, C.byref(controller)) == 0
assert call(controller, 16, implement(report("begin"), report("perform"), report("end"), nothing)) == 0
processor = Pointer()
assert call(controller, 0, PROCESSOR, C.byref(processor)) == 0
assert call(processor, 8, 1) == 0
view = call(controller, 17, b"editor", returns=Pointer)
assert call(view, 12, implement(nothing)) == 0
assert call(view, 4, window, b"X11EmbedWindowID") == 0
while True:
    for fd in select.select(list(handlers), [], [], 0.1)[0]:
        call(handlers[fd], 3, fd)
