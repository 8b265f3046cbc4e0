"""Installs each package of `make dist` outside the checkout, as its manual says, and uses it."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from servers import CHECKOUT

DIST = CHECKOUT / "dist"
VERSION = re.search(r'^version = "(.*)"', (CHECKOUT / "Cargo.toml").read_text(), re.M)[1]
URL = "/js/app.js?id=1e70"
PHP_PAGES = ("laravel", "symfony", "php")


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a git repository, so that uncommitted changes are tested too."""
    folder = tmp_path_factory.mktemp("git") / "assetmap"
    skipped = shutil.ignore_patterns(".git", ".cache", "target", "dist", "node_modules", "corpus")
    shutil.copytree(CHECKOUT, folder, ignore=skipped)
    commit = "git -c user.name=test -c user.email=test@example.com commit -qm test"
    subprocess.run(
        f"git init -qb main && git add . && {commit}", shell=True, cwd=folder, check=True
    )
    return folder


@pytest.fixture
def shell(tmp_path, tmp_path_factory):
    """Run a script in a new project that has only a manifest, and give its last line."""
    shutil.copytree(CHECKOUT / "public", tmp_path / "public")
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in ("RUBYLIB", "MIX_BUILD_ROOT")
    }
    environment |= {
        # One folder, so that each third-party crate compiles once. Each package's own copy of the
        # core must compile too, but the other parts have already tested it optimised.
        "CARGO_TARGET_DIR": str(tmp_path_factory.getbasetemp() / "cargo"),
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
        "CARGO_PROFILE_RELEASE_LTO": "off",
        "CARGO_PROFILE_RELEASE_CODEGEN_UNITS": "16",
        "COMPOSER_ALLOW_SUPERUSER": "1",
        "COMPOSER_NO_AUDIT": "1",
        "GEM_HOME": str(tmp_path / "gems"),
        "LC_ALL": "C.UTF-8",
    }

    def run(script):
        output = subprocess.check_output(
            ["bash", "-ec", script],
            cwd=tmp_path,
            env=environment,
            stdin=subprocess.DEVNULL,
            text=True,
        )
        return output.rstrip("\n").rpartition("\n")[2]

    return run


def test_cargo_install(shell, repository):
    shell(f"cargo install --locked --root . --git file://{repository} assetmap-cli")
    assert shell("bin/assetmap url public js/app.js") == URL
    assert shell("bin/assetmap --version") == f"assetmap {VERSION}"


def test_the_core_packages_and_the_manuals_snippet_runs_on_it(shell, repository, tmp_path):
    shell(f"cd {repository} && cargo package --locked -p assetmap")
    shell(f"tar xf $CARGO_TARGET_DIR/package/assetmap-{VERSION}.crate && cargo new --vcs none site")
    snippet = re.search(r"```rust\n(.*?)```", (CHECKOUT / "docs/api.md").read_text(), re.S)[1]
    (tmp_path / "site/src/main.rs").write_text(snippet)
    shell(f"cd site && cargo add --path ../assetmap-{VERSION}")
    assert shell("cargo run --manifest-path site/Cargo.toml") == URL


@pytest.mark.parametrize("source", ["wheel", "sdist", "git"])
def test_pip(shell, repository, source):
    package = {
        "wheel": f"{DIST}/assetmap-{VERSION}-*.whl",
        "sdist": f"{DIST}/assetmap-{VERSION}.tar.gz",
        "git": f"'git+file://{repository}#subdirectory=bindings/python'",
    }[source]
    shell(f"{sys.executable} -m venv venv && venv/bin/pip install --no-cache-dir {package}")
    code = "import assetmap as a; print(a.Resolver('public').url('js/app.js'), a.__version__)"
    assert shell(f'venv/bin/python -c "{code}"') == f"{URL} {VERSION}"
    shell("ls venv/lib/*/site-packages/assetmap/{py.typed,_native.pyi}")


@pytest.mark.parametrize("source", ["manual", "git", "path"])
def test_composer(shell, repository, tmp_path, source):
    def snippet(language):
        """The one that each page for PHP begins with."""
        pages = [(CHECKOUT / f"docs/{name}.md").read_text() for name in PHP_PAGES]
        (text,) = {re.search(f"```{language}\n(.*?)```", page, re.S)[1] for page in pages}
        return text.replace("/path/to/dist", str(DIST))

    shell("""echo '{"repositories": {"packagist.org": false}}' > composer.json""")
    if source == "manual":
        shell(snippet("sh"))
    else:
        place, version = (
            (repository, "@dev") if source == "path" else (f"file://{repository}", "dev-main")
        )
        shell(f"""composer config repositories.assetmap {source} {place}
                  composer require assetmap/assetmap:{version}""")
    (tmp_path / "assetmap.ini").write_text(snippet("ini"))
    (tmp_path / "check.php").write_text("""<?php
        require 'vendor/autoload.php';
        require 'Illuminate/autoload.php';
        $app = new Illuminate\\Foundation\\Application(__DIR__);
        $config = new Illuminate\\Config\\Repository(['app' => ['providers' => []]]);
        $app->instance('config', $config);
        $app->registerConfiguredProviders();
        $class = app(Illuminate\\Foundation\\Mix::class)::class;
        echo mix('js/app.js'), " $class ", phpversion('assetmap');
    """)
    answer = shell("mkdir -p bootstrap/cache && PHP_INI_SCAN_DIR=:$PWD php check.php")
    assert answer == rf"{URL} AssetMap\Laravel\Mix {VERSION}"


@pytest.mark.parametrize("source", ["gem", "git"])
def test_rubygems(shell, repository, tmp_path, source):
    if source == "gem":
        shell(f"gem install --local {DIST}/assetmap-{VERSION}.gem")
    else:
        line = re.search(r"```ruby\n(.*?)```", (CHECKOUT / "docs/rails.md").read_text(), re.S)[1]
        (tmp_path / "Gemfile").write_text(line.replace("/path/to/assetmap", str(repository)))
        shell("bundle install")
    url = 'AssetMap::Resolver.new("public").url("js/app.js")'
    code = f'require "assetmap"; print {url}, " ", AssetMap::VERSION'
    assert shell(f"{'bundle exec ' * (source == 'git')}ruby -e '{code}'") == f"{URL} {VERSION}"


def test_mix(shell, repository, tmp_path):
    dependency = re.search(r"\{:assetmap, git: .*\}", (CHECKOUT / "docs/elixir.md").read_text())[0]
    shell("mix new site && cp -r public site/")
    project = tmp_path / "site/mix.exs"
    project.write_text(
        project.read_text().replace(
            "deps: deps()", f"deps: [{dependency.replace('CHECKOUT', str(repository))} | deps()]"
        )
    )
    url = 'AssetMap.url!(AssetMap.open!("public"), "js/app.js")'
    code = f'IO.puts([{url}, " ", Application.spec(:assetmap, :vsn)])'
    assert shell(f"cd site && mix deps.get && mix run -e '{code}'") == f"{URL} {VERSION}"


def test_c(shell):
    commands = re.search(r"```sh\n(.*?)```", (CHECKOUT / "docs/c.md").read_text(), re.S)[1]
    shell(f"cp -r {DIST} . && mkdir examples && cp -r {CHECKOUT}/examples/c examples/")
    assert URL in shell(commands)
    assert URL in shell(
        "cc examples/c/tags.c -Idist dist/libassetmap.a -lm -o static && ./static public app"
    )
    assert shell("pkg-config --modversion dist/assetmap.pc") == VERSION


def test_dotnet(shell, tmp_path):
    snippet = re.search(r"```csharp\n(.*?)```", (CHECKOUT / "docs/dotnet.md").read_text(), re.S)[1]
    (tmp_path / "Site.cs").write_text(f"class Site {{ static void Main() {{\n{snippet}}} }}")
    shell(f"cp {DIST}/AssetMap.dll {DIST}/libassetmap.so . && mcs -r:AssetMap.dll Site.cs")
    assert shell("mono Site.exe | paste -s").split("\t") == re.findall(r"; // (.*)", snippet)
    assert shell("monodis --assembly AssetMap.dll | grep ^Version").split()[1] == f"{VERSION}.0"
