.PHONY: c header test-c dist-c

C_FLAGS := -std=c11 -D_POSIX_C_SOURCE=200809L -Wall -Wextra -Werror -g -Iffi/include
STATIC_LIBRARY := target/release/libassetmap.a -lpthread -ldl -lm
VALGRIND := valgrind --quiet --error-exitcode=1 --leak-check=full

c:
	$(NEED) gcc libc6-dev
	cargo build --quiet --release --locked -p assetmap-ffi
	mkdir -p .cache/c

header:
	ASSETMAP_WRITE_HEADER=1 cargo test --quiet -p assetmap-ffi --test header

test-c: c
	$(NEED) clang-format g++ python3 valgrind
	cargo test --quiet --locked -p assetmap-ffi
	python3 tests/released/c.py ffi/include/assetmap.h target/release/libassetmap.$(SO) | $(RELEASED) c
	clang-format --dry-run --Werror ffi/tests/*.c examples/c/*.c bindings/elixir/c_src/*.[ch]
	$(CXX) -Wall -Wextra -Werror -fsyntax-only -x c++ ffi/include/assetmap.h
	$(CC) $(C_FLAGS) ffi/tests/boundary.c $(STATIC_LIBRARY) -o .cache/c/boundary
	$(CC) $(C_FLAGS) ffi/tests/calls.c -Ltarget/release -lassetmap -Wl,-rpath,$(CURDIR)/target/release -o .cache/c/calls
	$(CC) $(C_FLAGS) ffi/tests/unload.c -ldl -o .cache/c/unload
	$(VALGRIND) .cache/c/boundary
	.cache/c/unload target/release/libassetmap.$(SO)
	python3 tests/calls/script.py corpus | $(VALGRIND) .cache/c/calls
	python3 tests/calls/script.py table | $(VALGRIND) .cache/c/calls
	$(MAKE) example-c | grep -F '<script src="/js/app.js?id=1e70" defer>'

dist: dist-c
dist-c: c
	mkdir -p dist
	cp target/release/libassetmap.$(SO) target/release/libassetmap.a ffi/include/assetmap.h dist/
	sed 's/@VERSION@/$(VERSION)/' ffi/assetmap.pc.in > dist/assetmap.pc

example-c: c
	$(CC) $(C_FLAGS) examples/c/tags.c $(STATIC_LIBRARY) -o .cache/c/tags
	.cache/c/tags public/mix-manifest.json app
