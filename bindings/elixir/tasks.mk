.PHONY: elixir elixir-inets test-elixir

export MIX_BUILD_ROOT := $(CURDIR)/.cache/mix
MIX := cd bindings/elixir && LC_ALL=C.UTF-8 CFLAGS=-Werror mix
ELIXIR_LIBS = $$(elixir -e 'IO.write(Path.dirname(Application.app_dir(:elixir)))')

elixir:
	$(NEED) elixir erlang-dev gcc libc6-dev
	$(MIX) compile --warnings-as-errors

.cache/dialyzer.plt:
	$(NEED) erlang-dialyzer
	dialyzer --quiet --build_plt --output_plt $@ -pa $(ELIXIR_LIBS)/elixir/ebin --apps erts kernel stdlib \
	  $(ELIXIR_LIBS)/elixir/ebin $(ELIXIR_LIBS)/logger/ebin || [ $$? = 2 ]

test-elixir: elixir .cache/dialyzer.plt
	$(NEED) esbuild python3
	@elixir --version | tail -n 1
	@if elixir -e 'System.halt(if Version.match?(System.version(), ">= 1.15.0"), do: 0, else: 1)'; \
	  then $(MIX) format --check-formatted; \
	  else echo "Skipped: mix format, because its rules changed in Elixir 1.15."; fi
	elixir -pa $(MIX_BUILD_ROOT)/dev/lib/assetmap/ebin tests/released/elixir.exs | $(RELEASED) elixir
	$(MIX) test --warnings-as-errors
	dialyzer --quiet --plt .cache/dialyzer.plt -pa $(ELIXIR_LIBS)/elixir/ebin $(MIX_BUILD_ROOT)/dev/lib/assetmap/ebin

# The example's web server.
elixir-inets: elixir
	$(NEED) erlang-inets

example-elixir: elixir-inets
