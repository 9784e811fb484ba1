"""Jupyter's server, made to stop promptly and between saves, however it is asked to."""

import asyncio
import signal
import sys
import time
from contextlib import suppress
from typing import Any
from weakref import WeakSet

from jupyter_server import serverapp
from jupyterlab.labapp import LabApp
from tornado.httputil import HTTPServerRequest
from tornado.ioloop import PeriodicCallback
from tornado.web import ErrorHandler, RequestHandler

NEWS = "@jupyterlab/apputils-extension:announcements"
UPLOAD_SECONDS = 1.5  # for a save that has begun to arrive
CLEANUP_SECONDS = 3.0  # for the kernels and terminals


def serve(options: list[str]) -> None:
    """Run JupyterLab in this process until it is shut down."""
    LabApp.serverapp_class = ServerApp
    LabApp.launch_instance(options)


class ServerApp(serverapp.ServerApp):
    """It keeps its parent's name, by which options and configuration files address it."""

    closing: asyncio.Future[None] | None = None

    def init_webapp(self) -> None:
        """Keep track of the requests that change files, and turn new ones away when closing."""
        super().init_webapp()
        self.saves: WeakSet[HTTPServerRequest] = WeakSet()
        app: Any = self.web_app
        find_handler, log_request = app.find_handler, app.log_request

        def begin(request: HTTPServerRequest, **more: Any) -> Any:
            if self.closing:
                return app.get_handler_delegate(request, _Closed, {"status_code": 503})
            if request.method != "GET" and "/api/contents" in request.path:
                self.saves.add(request)
            return find_handler(request, **more)

        def end(handler: RequestHandler) -> None:
            self.saves.discard(handler.request)
            if not isinstance(handler, _Closed):
                log_request(handler)

        app.find_handler, app.log_request = begin, end
        app.settings.setdefault("page_config_hook", _without_news)

    def init_signal(self) -> None:
        """One Ctrl-C or Ctrl-Break is enough, and so is a hang-up, unless under `nohup`."""
        super().init_signal()
        signal.signal(signal.SIGINT, self._signal_stop)
        if sys.platform == "win32":
            signal.signal(signal.SIGBREAK, self._signal_stop)
        elif signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
            signal.signal(signal.SIGHUP, self._signal_stop)

    def start_ioloop(self) -> None:
        if sys.platform == "win32":  # there an idle loop may sleep through Ctrl-C for five seconds
            PeriodicCallback(lambda: None, 200).start()
        super().start_ioloop()

    async def _cleanup(self) -> None:
        """Signals and File > Shut Down all lead here. A second call waits for the first."""
        self.closing = self.closing or asyncio.ensure_future(self._close())
        await self.closing

    async def _close(self) -> None:
        deadline = time.monotonic() + UPLOAD_SECONDS
        while any(save.body or time.monotonic() < deadline for save in self.saves):
            await asyncio.sleep(0.02)  # one that has arrived whole is waited for without limit
        with suppress(TimeoutError):
            await asyncio.wait_for(super()._cleanup(), CLEANUP_SECONDS)


class _Closed(ErrorHandler):
    """The answer while closing. JupyterLab then tells the student that a save has failed."""


def _without_news(handler: RequestHandler, page: dict[str, Any]) -> dict[str, Any]:
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), NEWS]}
