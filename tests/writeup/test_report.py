import html
import json
import os
import re
import shutil
import subprocess

import pytest
from conftest import compile_tex, needs_tex

import isocline
from isocline.cli import main
from isocline.writeup.analysing import analyse
from isocline.writeup.describe.analysis import analysis_document
from isocline.writeup.reporting import write as write_document

BROWSER = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
HOSTILE = r"<script>alert(1)</script> \input{secret} 50% & $x_1$"

# A frame, because a browser's own window cannot be as narrow as a phone.
PROBE = """<iframe width=WIDTH height=700 srcdoc="PAGE"></iframe><pre id=seen></pre><script>
onload = async () => {
  const page = frames[0], root = page.document.documentElement;
  let copied;
  const clipboard = {writeText: async text => { copied = text; }};
  Object.defineProperty(page.navigator, "clipboard", {value: clipboard});
  root.querySelector(".formula button").click();
  const box = e => e.getBoundingClientRect();
  const [top, bottom] = [...root.querySelector("mfrac").children].map(box);
  const [printed, right] = [...root.querySelector(".pair").children].map(box);
  seen.textContent = JSON.stringify({
    overflow: root.scrollWidth - root.clientWidth,
    stacked: top.bottom <= bottom.top,
    beside: printed.right <= right.left,
    pictures: [...page.document.images].filter(image => image.naturalWidth).length,
    copied,
  });
};
</script>"""


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "m.toml"
    main(["new", str(path)])
    path.write_text(
        re.sub("description = .*", lambda _: f"description = '{HOSTILE}'", path.read_text())
    )
    return analysis_document(analyse(path, vary={"K": (1, 4)}))


@pytest.fixture(scope="module")
def page(document, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "m.html"
    write_document(document, path)
    return path.read_text("utf-8")


def test_the_page_is_whole_offline_and_keeps_text_as_text(page):
    titles = re.findall(r"<h2[^>]*>(.*?)</h2>", page)
    assert (titles[0], titles[-1]) == ("Summary", "The printed claims") and "Bifurcations" in titles
    assert not re.search(r"""(src|href)=["'](?!data:|#)""", page)
    assert "<script>alert" not in page and "&lt;script&gt;alert" in page


@pytest.mark.skipif(not BROWSER, reason="no Chromium is installed")
@pytest.mark.parametrize("width", [360, 1100])
def test_in_a_browser(page, width, tmp_path):
    probe = tmp_path / "probe.html"
    probe.write_text(PROBE.replace("WIDTH", str(width)).replace("PAGE", html.escape(page)), "utf-8")
    options = ["--headless", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    options += [f"--user-data-dir={tmp_path / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--no-sandbox")  # root has none
    done = subprocess.run(
        [BROWSER, *options, probe.as_uri()], capture_output=True, text=True, timeout=120
    )
    seen = json.loads(html.unescape(re.search(r'<pre id="seen">(.*?)</pre>', done.stdout)[1]))
    assert seen.pop("copied").startswith(r"\frac{dx}{dt} = ")
    assert seen == {"overflow": 0, "stacked": True, "beside": width > 600, "pictures": 4}


@needs_tex
def test_the_latex_compiles_with_its_figures(document, tmp_path):
    write_document(document, tmp_path / "m.tex")
    assert "m-figure-4.pdf" in compile_tex(tmp_path / "m.tex").replace("\n", "")


@needs_tex
def test_a_single_result_as_pdf(tmp_path):
    isocline.report(isocline.equilibria(isocline.load("schaefer")), tmp_path / "e.pdf")
    assert (tmp_path / "e.pdf").read_bytes().startswith(b"%PDF")
