.PHONY: test-bundlers

test-bundlers: $(VENV)/.installed $(addsuffix /node_modules/.package-lock.json,tests/bundlers $(FRONTEND))
	$(NEED) chromium gcc libc6-dev
	cargo build --quiet --locked -p assetmap-cli
	cd tests/bundlers && npm exec --no -- eslint .
	PYTHONPATH=tests/e2e $(PYTEST) tests/bundlers
