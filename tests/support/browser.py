"""A real Chromium, which reaches no other machine."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

# The headless shell is the same engine without the windows around it, and costs less.
CHROMIUM = shutil.which("chromium-headless-shell") or shutil.which("chromium") or shutil.which("chromium-browser")
PLAIN_HOST = "gateway.test"
"""A name for this machine that a browser does not take for a secure context."""

# Without a GPU, the address bar's own pages and spare processes, a window costs less than half the CPU.
# This list takes the place of Playwright's, so it repeats those of Playwright's that matter here.
_UNUSED = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,SpareRendererForSitePerProcess,BackForwardCache,"
    "RenderDocument,PaintHolding,HttpsUpgrades,MediaRouter,OptimizationHints,Translate,"
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,"
    "AvoidCorsURLLoaderRestartOnRedirect,NetworkTimeServiceQuerying,LensOverlay,AimEnabled"
)
_ARGUMENTS = [
    f"--host-resolver-rules=MAP {PLAIN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-gpu",
    "--disable-software-rasterizer",
    f"--disable-features={_UNUSED}",
]

expect.set_options(timeout=20_000)


@contextmanager
def chromium():
    """Playwright holds the thread's event loop, which other tests need, so this cannot last for the whole run."""
    if not CHROMIUM and not os.environ.get("CI"):
        pytest.skip("chromium is not on the PATH")
    assert CHROMIUM, "install chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_ARGUMENTS)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


def watch(page):
    """A list that gathers script errors, breaches of the content security policy, alerts and whatever is logged."""
    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("dialog", lambda dialog: (errors.append(f"a script opened a dialog: {dialog.message}"), dialog.dismiss()))
    page.on("console", lambda message: "Failed to load" in message.text or errors.append(message.text))
    return errors
