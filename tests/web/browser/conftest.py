"""Drives Chromium as a visitor would."""

import json
import os
import shutil
from importlib.resources import files

import pytest
from selenium.webdriver import Chrome, ChromeOptions, ChromeService
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = (
    *("--headless", "--disable-gpu", "--no-first-run", "--disable-dev-shm-usage"),
    *("--disable-quic", "--disable-background-networking", "--disable-component-update"),
    *(
        "--disable-sync",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ),
)
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
AXE = (files("selenium_axe_python") / "axe-core/axe.min.js").read_text(encoding="utf-8")
RUN_AXE = """
return axe.run({runOnly: arguments[0], resultTypes: ["violations"], preload: false}).then(
  ({violations}) => violations.flatMap(({id, nodes}) => nodes.map(({html}) => `${id}: ${html}`))
)"""


def on_path(program):
    path = shutil.which(program)
    assert path, f"{program} is not on PATH: install Debian's chromium and chromium-driver"
    return path


class Visitor:
    def __init__(self, driver, site, downloads):
        self.driver, self.site, self.downloads = driver, site, downloads

    def open(self, path):
        self.driver.get(self.site + path)

    def until(self, condition):
        return WebDriverWait(self.driver, 90, 0.05).until(lambda _: condition())

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def texts(self, selector):
        return [" ".join(element.text.split()) for element in self.all(selector)]

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def control(self, words):
        named = f'(//a | //button)[starts-with(normalize-space(), "{words}")]'
        return self.driver.find_element(By.XPATH, named)

    def field(self, label):
        return self.driver.find_element(By.XPATH, f"//*[@id = //label[. = '{label}']/@for]")

    def go(self, action):
        """Does what leads to another page, and waits for that page."""
        self.driver.execute_script("window.isLeft = true")
        action()
        arrived = "return !window.isLeft && document.readyState == 'complete'"
        self.until(lambda: self.driver.execute_script(arrived))

    def follow(self, words):
        self.go(self.control(words).click)

    def download(self, words, name):
        self.control(words).click()
        self.until((self.downloads / name).exists)
        return (self.downloads / name).read_text(encoding="utf-8")

    def copied(self):
        return self.until(
            lambda: self.driver.execute_script("return navigator.clipboard.readText()")
        )

    def use(self, scheme="light", width=1280, scripts=True):
        send = self.driver.execute_cdp_cmd
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        send("Emulation.setEmulatedMedia", {"features": features})
        screen = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        send("Emulation.setDeviceMetricsOverride", screen)
        send("Emulation.setScriptExecutionDisabled", {"value": not scripts})

    def barriers(self):
        """Returns what axe-core finds on this page, and whether it must be scrolled sideways."""
        if not self.driver.execute_script("return 'axe' in window"):
            self.driver.execute_script(AXE)
        found = self.driver.execute_script(RUN_AXE, WCAG_22_AA)
        too_wide = (
            "const page = document.documentElement; return page.scrollWidth > page.clientWidth"
        )
        return found + ["too wide"] * self.driver.execute_script(too_wide)

    def errors(self):
        """Returns the console's errors and the requests to other hosts since the last call."""
        console = self.driver.get_log("browser")
        found = [line["message"] for line in console if line["level"] == "SEVERE"]
        for line in self.driver.get_log("performance"):
            event = json.loads(line["message"])["message"]
            if event["method"] == "Network.requestWillBeSent":
                address = event["params"]["request"]["url"]
                if not address.startswith((self.site, "data:", "chrome:")):
                    found.append(address)
        return found


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    """Selenium looks for nothing and downloads nothing, as it is given both programs."""
    options = ChromeOptions()
    options.binary_location = on_path("chromium")
    for flag in (*FLAGS, *["--no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(flag)
    options.add_experimental_option("prefs", {"intl.accept_languages": "en"})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with Chrome(options, ChromeService(on_path("chromedriver"))) as driver:
        driver.set_script_timeout(120)
        clipboard = ["clipboardReadWrite", "clipboardSanitizedWrite"]
        driver.execute_cdp_cmd("Browser.grantPermissions", {"permissions": clipboard})
        yield driver


@pytest.fixture
def visitor(chromium, sample, tmp_path):
    """A test fails if it leaves an error in the console, or if anything came from elsewhere."""
    chromium.execute_cdp_cmd("Network.clearBrowserCookies", {})
    saving = {"behavior": "allow", "downloadPath": str(tmp_path)}
    chromium.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    visitor = Visitor(chromium, sample.url, tmp_path)
    visitor.use()
    yield visitor
    assert visitor.errors() == []
