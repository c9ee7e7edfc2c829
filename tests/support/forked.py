"""`xacml` in a fork of a process that has done the imports, which are most of what a start costs."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys

_IMPORTED = ["pytest", "httpx", "httpcore", "xacml.service.cli", "xacml.service.server", "xacml.service.worker"]
_IMPORTED += ["xacml.pap.testing", "xacml.pap.checks", "xacml.pep.connection", "xacml.pip.config_reader"]
_IMPORTED += ["xacml.service.console.app", "xacml.pip.certificates.source", "alembic.command", "psycopg"]
_APPEND = os.O_WRONLY | os.O_APPEND


class Forked:
    """Like a Popen in a session of its own, which appends to `log`. `prelude` is Python that runs first.

    `errors` is a file for standard error, if that is not to go to `log` too.
    """

    def __init__(self, words, folder, variables, log, prelude="", errors=None):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_IMPORTED)
        self._process = context.Process(target=_xacml, args=(words, folder, variables, log, errors or log, prelude))
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.poll() is None:
            raise subprocess.TimeoutExpired("xacml", timeout)
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)


def _xacml(words, folder, variables, log, errors, prelude):
    gc.freeze()  # A collection would copy every page that the fork shares.
    os.setsid()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)
    for target, file, mode in (0, os.devnull, os.O_RDONLY), (1, log, _APPEND), (2, errors, _APPEND):
        os.dup2(os.open(file, mode), target)
    sys.argv = words
    if prelude:
        # It may change a limit that our modules read as they are imported.
        for name in [name for name in sys.modules if name.partition(".")[0] == "xacml"]:
            del sys.modules[name]
        exec(prelude, {"__name__": "__main__"})
    from xacml.service.cli import main

    main()
