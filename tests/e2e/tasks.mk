.PHONY: test-e2e test-dist

PYTEST := $(VENV)/bin/pytest -q -p no:cacheprovider

test-e2e: python php ruby elixir dotnet $(FRONTEND)/node_modules/.package-lock.json
	$(NEED) chromium
	cd $(FRONTEND) && npm run --silent lint
	$(call DOTNET_PROGRAM,Reloader,tests/e2e/reloaders/Reloader.cs)
	$(PYTEST) tests/e2e --ignore tests/e2e/test_packages.py

test-dist: dist
	$(NEED) pkg-config
	$(PYTEST) tests/e2e/test_packages.py
