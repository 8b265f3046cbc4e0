.PHONY: python test-python dist-python

TYPED_PYTHON := bindings/python/python examples/flask/app.py examples/django/project.py

python: $(VENV)/.installed
	rm -rf .cache/wheel
	$(VENV)/bin/maturin build --quiet --release --locked -m bindings/python/Cargo.toml -o .cache/wheel
	$(VENV)/bin/pip install --quiet --force-reinstall --no-index .cache/wheel/*.whl

test-python: python
	$(call CLIPPY,-p assetmap-python)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy --strict --cache-dir .cache/mypy $(TYPED_PYTHON)
	cd .cache && $(VENV)/bin/python -m mypy.stubtest assetmap._native
	$(VENV)/bin/pytest -q -p no:cacheprovider bindings/python/tests

dist: dist-python
dist-python: python
	mkdir -p dist
	cp .cache/wheel/*.whl dist/
	$(VENV)/bin/maturin sdist -m bindings/python/Cargo.toml -o dist

example-flask example-django: python
