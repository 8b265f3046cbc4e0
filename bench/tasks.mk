.PHONY: bench test-bench bench-programs bench-laravel

bench-programs: python php-frameworks rails elixir dotnet
	$(NEED) --optional ruby-sprockets-rails || [ $$? = 3 ]
	cargo build --quiet --release --locked -p assetmap-bench
	$(call DOTNET_PROGRAM,Bench,bench/dotnet/Bench.cs)

BENCH := PYTHONPATH=tests/e2e $(VENV)/bin/python bench/run.py

bench: bench-programs
	$(BENCH) --write-docs

# Needs a Laravel that has @vite. `make bench` runs it on Debian 13 where this system's is too old.
ROUNDS := 15
bench-laravel: php-frameworks
	$(NEED) python3
	PYTHONPATH=tests/e2e python3 bench/laravel/measure.py $(ROUNDS)

test-bench: bench-programs
	$(call CLIPPY,-p assetmap-bench)
	MYPYPATH=tests/e2e $(VENV)/bin/mypy --strict --cache-dir .cache/mypy --ignore-missing-imports \
	  bench/*.py bench/python/*.py tests/calls/script.py tests/released/c.py tests/released/command.py
	MYPYPATH=tests/e2e $(VENV)/bin/mypy --strict --cache-dir .cache/mypy bench/laravel/measure.py
	MYPYPATH=tests/e2e $(VENV)/bin/mypy --strict --cache-dir .cache/mypy --ignore-missing-imports bench/django
	$(BENCH) --rounds 0
