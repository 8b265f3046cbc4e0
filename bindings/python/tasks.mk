.PHONY: maturin wheel python test-python dist-python dist-sdist

TYPED_PYTHON := bindings/python/python examples/flask/app.py examples/django/project.py

maturin: | $(VENV)/bin/pip
	$(VENV)/bin/pip install --quiet --constraint requirements-dev.txt maturin

wheel: maturin
	$(NEED) gcc libc6-dev
	rm -rf .cache/wheel
	$(VENV)/bin/maturin build --quiet --release --locked -m bindings/python/Cargo.toml -o .cache/wheel

python: wheel $(VENV)/.installed
	$(VENV)/bin/pip install --quiet --force-reinstall --no-index .cache/wheel/*.whl

test-python: python
	$(call CLIPPY,-p assetmap-python)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy --strict --cache-dir .cache/mypy $(TYPED_PYTHON)
	cd .cache && $(VENV)/bin/python -m mypy.stubtest assetmap._native
	$(VENV)/bin/python tests/released/python.py | $(RELEASED) python
	@$(VENV)/bin/python -c 'import django, platform; print("Python", platform.python_version(), "Django", django.__version__)'
	$(PYTEST) bindings/python/tests

dist: dist-python
dist-python: wheel dist-sdist
	rm -f dist/*.whl
	cp .cache/wheel/*.whl dist/

dist-sdist: maturin
	$(VENV)/bin/maturin sdist -m bindings/python/Cargo.toml -o dist

example-flask example-django: python
