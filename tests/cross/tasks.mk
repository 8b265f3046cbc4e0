.PHONY: test-cross test-windows test-arm test-macos

WINDOWS := x86_64-pc-windows-gnu
ARM := aarch64-unknown-linux-gnu
MACOS := aarch64-apple-darwin

# $(call CARGO_FOR,TARGET): a cargo that has the target's standard library.
CARGO_FOR = PATH=$$(scripts/rust-for $(1)):$$PATH cargo
# Not the test of the stated Rust version or of the C header, which run cargo.
PORTABLE_TESTS := --locked -p assetmap -p assetmap-cli -p assetmap-ffi --all-features --no-fail-fast --lib --bins \
  --test allocations --test behaviour --test command --test memory --test released
# $(call C_CALLS,COMMAND,OPTION)
C_CALLS = for calls in corpus table; do python3 tests/calls/script.py $$calls $(2) | $(1) || exit; done

WINDOWS_CORECLR := .cache/windows/dotnetcore2/bin/dotnet.exe

export WINEPREFIX := $(CURDIR)/.cache/wine
export WINEDEBUG := -all

# Debian 12's Wine is too old for Rust's standard library.
test-cross:
	scripts/in-debian trixie make test-windows test-arm test-macos

test-windows: export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER := wine
test-windows: dotnet-library $(WINDOWS_CORECLR)
	$(NEED) gcc gcc-mingw-w64-x86-64 libc6-dev python3 wine wine64
	$(call CARGO_FOR,$(WINDOWS)) clippy --quiet --locked --all-targets --all-features --target $(WINDOWS) -- -D warnings
	$(call CARGO_FOR,$(WINDOWS)) test --quiet --target $(WINDOWS) $(PORTABLE_TESTS)
	$(call CARGO_FOR,$(WINDOWS)) build --quiet --locked --target $(WINDOWS) -p assetmap-ffi
	x86_64-w64-mingw32-gcc $(C_FLAGS) ffi/tests/calls.c target/$(WINDOWS)/debug/assetmap.dll -o target/$(WINDOWS)/debug/calls.exe
	$(call C_CALLS,wine target/$(WINDOWS)/debug/calls.exe,--wine)
	$(call DOTNET_PROGRAM,Tests,bindings/dotnet/tests/*.cs)
	$(call DOTNET_PACKAGE,win-x64,target/$(WINDOWS)/debug/assetmap.dll,libassetmap.dll)
	for calls in corpus table; do python3 tests/calls/script.py $$calls --wine > $(DOTNET_OUT)/$$calls.txt; done
	wine $(WINDOWS_CORECLR) $(DOTNET_OUT)/package/Tests.exe $(DOTNET_OUT)/*.txt

$(WINDOWS_CORECLR): | $(VENV)/bin/pip
	$(VENV)/bin/pip install --quiet --no-deps --platform win_amd64 --target .cache/windows dotnetcore2==3.1.23

test-arm: export QEMU_LD_PREFIX := /usr/aarch64-linux-gnu
test-arm: export ASSETMAP_EMULATOR := qemu-aarch64
test-arm: export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER := qemu-aarch64
test-arm: export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER := aarch64-linux-gnu-gcc
# Emulated and unoptimised, the tests of large manifests would take many minutes.
test-arm: export CARGO_PROFILE_DEV_OPT_LEVEL := 1
test-arm: export CARGO_PROFILE_DEV_DEBUG := 0
test-arm:
	$(NEED) gcc gcc-aarch64-linux-gnu libc6-dev libc6-dev-arm64-cross python3 qemu-user
	$(call CARGO_FOR,$(ARM)) test --quiet --target $(ARM) $(PORTABLE_TESTS)
	$(call CARGO_FOR,$(ARM)) build --quiet --locked --target $(ARM) -p assetmap-ffi
	for test in boundary calls; do aarch64-linux-gnu-gcc $(C_FLAGS) ffi/tests/$$test.c \
	  target/$(ARM)/debug/libassetmap.a -lm -o target/$(ARM)/debug/$$test || exit; done
	qemu-aarch64 target/$(ARM)/debug/boundary
	$(call C_CALLS,qemu-aarch64 target/$(ARM)/debug/calls)

# Nothing here can run it.
test-macos:
	$(NEED) gcc libc6-dev
	$(call CARGO_FOR,$(MACOS)) clippy --quiet --locked --all-targets --all-features --target $(MACOS) -- -D warnings
