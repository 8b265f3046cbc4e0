"""The manual's Vite configurations, each built by Vite and rendered by its framework."""

import os
import re
import subprocess
import sys

from servers import CHECKOUT

VITE = CHECKOUT / "examples/frontend/node_modules/vite/bin/vite.js"
RAILS = """
require "logger"
require "rails"
require "action_controller/railtie"
require "assetmap"
class Site < Rails::Application
  config.root = Dir.pwd
  config.eager_load = false
  config.secret_key_base = "test"
  config.logger = Logger.new(nil)
end
Site.initialize!
puts ActionController::Base.render(inline: File.read("page"))
"""
DJANGO = """
from django.template import engines
print(engines["django"].from_string(open("page").read()).render())
"""


def snippet(page, language):
    return re.search(f"```{language}\n(.*?)```", (CHECKOUT / "docs" / page).read_text(), re.S)[1]


def build(page, project, entry):
    entry.parent.mkdir(parents=True)
    entry.write_text('import "./a.css"; import logo from "./logo.svg"; console.log(logo);')
    entry.with_name("a.css").write_text("p { color: red }")
    entry.with_name("logo.svg").write_text("<svg/>")
    (project / "vite.config.mjs").write_text(snippet(page, "js"))
    subprocess.run(["node", VITE, "build", "--logLevel=error"], cwd=project, check=True)


def kinds_of_files(html, prefix, folder):
    """The extension of each file that the page names. All must have been built."""
    urls = re.findall(r'(?:src|href)="([^"]+)"', html)
    assert all((folder / url.removeprefix(prefix)).is_file() for url in urls), html
    assert 'type="module"' in html
    return sorted(url.rpartition(".")[2] for url in urls)


def test_rails(tmp_path):
    build("rails.md", tmp_path, tmp_path / "app/javascript/application.js")
    (tmp_path / "page").write_text(snippet("rails.md", "erb"))
    environment = {**os.environ, "RAILS_ENV": "production"}
    html = subprocess.check_output(["ruby", "-e", RAILS], cwd=tmp_path, env=environment, text=True)
    assert kinds_of_files(html, "/", tmp_path / "public") == ["css", "js", "svg"]


def test_django(tmp_path):
    subprocess.run([sys.executable, "-m", "django", "startproject", "shop", tmp_path], check=True)
    build("django.md", tmp_path / "frontend", tmp_path / "frontend/src/app.js")
    with (tmp_path / "shop/settings.py").open("a") as settings:
        settings.write(snippet("django.md", "python"))
    (tmp_path / "page").write_text(snippet("django.md", "django"))
    command = [sys.executable, "manage.py", "shell", "--command", DJANGO]
    html = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert kinds_of_files(html, "/static/", tmp_path / "frontend/dist") == ["css", "js", "svg"]
