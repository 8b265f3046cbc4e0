.PHONY: elixir test-elixir

export MIX_BUILD_ROOT := $(CURDIR)/.cache/mix
MIX := cd bindings/elixir && LC_ALL=C.UTF-8 CFLAGS=-Werror mix
ELIXIR_LIBS = $$(elixir -e 'IO.write(Path.dirname(Application.app_dir(:elixir)))')

elixir:
	$(NEED) elixir erlang-dev erlang-dialyzer erlang-inets
	$(MIX) compile --warnings-as-errors

.cache/dialyzer.plt:
	dialyzer --quiet --build_plt --output_plt $@ -pa $(ELIXIR_LIBS)/elixir/ebin --apps erts kernel stdlib \
	  $(ELIXIR_LIBS)/elixir/ebin $(ELIXIR_LIBS)/logger/ebin || [ $$? = 2 ]

test-elixir: elixir .cache/dialyzer.plt
	$(MIX) format --check-formatted
	$(MIX) test --warnings-as-errors
	dialyzer --quiet --plt .cache/dialyzer.plt -pa $(ELIXIR_LIBS)/elixir/ebin $(MIX_BUILD_ROOT)/dev/lib/assetmap/ebin

example-elixir: elixir
