"""Opens a GTK window that drags the files on its command line, and prints those dropped on it."""

import sys
from pathlib import Path

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, GLib, Gtk  # noqa: E402


def give(_widget, _context, data, *_):
    data.set_uris([Path(file).as_uri() for file in sys.argv[1:]])


def take(_widget, _context, _x, _y, data, *_):
    print(*(GLib.filename_from_uri(uri)[0] for uri in data.get_uris()), sep="\n", flush=True)


area, window = Gtk.EventBox(), Gtk.Window(title="Files", default_width=200, default_height=200)
area.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
area.drag_source_add_uri_targets()
area.drag_dest_set(Gtk.DestDefaults.ALL, [], Gdk.DragAction.COPY)
area.drag_dest_add_uri_targets()
area.connect("drag-data-get", give)
area.connect("drag-data-received", take)
window.add(area)
window.show_all()
Gtk.main()
