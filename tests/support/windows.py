"""xlwings' Windows code, on any system: pywin32 is stood in for, and the conversions are the real ones."""

import ctypes
import datetime
import importlib
import sys
from functools import cache
from types import ModuleType
from unittest.mock import MagicMock, patch

import xlwings as xw

_PYWIN32 = "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32event win32com"
_PYWIN32 += " win32com.client win32com.server win32com.server.policy win32com.server.util win32com.server.dispatcher"
MISSING, NOT_AVAILABLE, SPILL = -2147352572, -2146826246, -2146826243  # as COM passes them


@cache
def windows_engine():
    if sys.platform != "win32":
        for name in _PYWIN32.split():
            sys.modules[name] = MagicMock(name=name, __file__=f"{name}.py")
        client = sys.modules["win32com.client"]
        for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
            setattr(client, name, type(name, (), {}))
        sys.modules["win32com"].client, sys.modules["pywintypes"].TimeType = client, datetime.datetime
        sys.modules["xlwings._win32patch"] = patches = ModuleType("xlwings._win32patch")
        patches.CoClassBaseClass = client.CoClassBaseClass
        with patch.multiple(ctypes, create=True, oledll=MagicMock(), windll=MagicMock(), PyDLL=MagicMock()):
            engine = xw.Engine(impl=importlib.import_module("xlwings._xlwindows").engine)
        xw.engines.add(engine)
        xw.engines.active = engine
    return xw.engines.active


def windows_call_udf():
    """Calls one of our functions as xlwings' COM server does."""
    windows_engine()
    udfs, server = importlib.import_module("xlwings.udfs"), importlib.import_module("xlwings.com_server")
    with patch.multiple(xw, func=udfs.xlfunc, arg=udfs.xlarg):
        importlib.reload(importlib.import_module("momentdist_addin.udfs"))

    def call(name, *arguments):
        count = len(getattr(sys.modules["momentdist_addin.udfs"], name).__xlfunc__["args"])
        with patch.object(server, "FromVariant", lambda own: own):
            return server.XLPython().CallUDF(
                "momentdist_addin.udfs", name, arguments + (MISSING,) * (count - len(arguments))
            )

    return call
