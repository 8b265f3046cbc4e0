.PHONY: test-e2e test-dist soak

test-e2e: python php-frameworks rails elixir-inets dotnet-example $(FRONTEND)/node_modules/.package-lock.json
	$(NEED) chromium
	cd $(FRONTEND) && npm run --silent lint
	$(call DOTNET_PROGRAM,Reloader,tests/e2e/reloaders/Reloader.cs)
	$(PYTEST) tests/e2e --ignore tests/e2e/test_packages.py

test-dist: dist elixir $(VENV)/.installed
	$(NEED) composer git mono-utils php-laravel-framework php-zip pkg-config ruby-bundler
	$(PYTEST) tests/e2e/test_packages.py

soak: python
	$(VENV)/bin/python tests/e2e/soak.py 2>.cache/soak.log || { tail -n 30 .cache/soak.log; false; }
