.PHONY: release release-packages release-extensions test-release

LINUX_X86_64 := x86_64-unknown-linux-gnu x86_64-unknown-linux-musl
TARGETS := $(LINUX_X86_64) aarch64-unknown-linux-gnu aarch64-unknown-linux-musl \
  x86_64-pc-windows-gnu aarch64-apple-darwin x86_64-apple-darwin
# Between them they have Ruby 3.1 and 3.3, and PHP 8.2 and 8.4.
SUITES := bookworm trixie
THIS_SUITE := $(shell sed -n 's/^VERSION_CODENAME=//p' /etc/os-release 2>/dev/null)

STAGE := .cache/release
RELEASE_VENV := $(CURDIR)/.cache/release-venv
WITH_TOOLS := PATH=$(RELEASE_VENV)/bin:$$PATH
NOTICES := LICENSE $(STAGE)/THIRD-PARTY.txt

$(RELEASE_VENV)/.installed: release/requirements.txt
	python3 -c 'import ensurepip' 2>/dev/null || $(NEED) python3 python3-venv
	python3 -m venv $(RELEASE_VENV)
	$(RELEASE_VENV)/bin/pip install --quiet -r $<
	touch $@

release: $(RELEASE_VENV)/.installed
	$(NEED) erlang-dev rsync
	rm -rf dist $(STAGE) && mkdir -p dist $(STAGE)
	$(WITH_TOOLS) python3 release/licences.py $(RELEASE_VENV)/lib/*/site-packages/ziglang > $(STAGE)/THIRD-PARTY.txt
	for target in $(TARGETS); do \
	  $(WITH_TOOLS) $(TARGET_SETTINGS) scripts/release-target $$target $(VERSION) || exit; done
	$(MAKE) release-packages

release-packages: $(SUITES:%=release-extensions-in-%) dist-sdist dist-ruby dist-composer dotnet-library
	$(WITH_TOOLS) scripts/release-packages $(VERSION)
	cp $(NOTICES) dist/
	cd dist && sha256sum -- * > ../$(STAGE)/SHA256SUMS && mv ../$(STAGE)/SHA256SUMS .

release-extensions-in-$(THIS_SUITE): release-extensions ;
release-extensions-in-%:
	scripts/in-debian $* make release-extensions
	rsync --archive $(addprefix .cache/debian-$*/checkout/$(STAGE)/,php ruby) $(STAGE)/

# For this system's Ruby and PHP, and for any glibc from 2.17 on.
release-extensions: $(RELEASE_VENV)/.installed
	$(NEED) gcc libc6-dev libclang-dev php-cli php-dev ruby ruby-dev
	for language in php ruby; do $(WITH_TOOLS) cargo rustc --quiet --release --locked --target-dir target/packages \
	  -p assetmap-$$language -- -C strip=symbols -C linker=$(CURDIR)/scripts/link-for-old-glibc || exit; done
	install -D target/packages/release/libassetmap_php.so \
	  $(STAGE)/php/$$(php-config --version | cut -d . -f 1,2)/assetmap.so
	install -D target/packages/release/libassetmap_ruby.so \
	  $(STAGE)/ruby/$$(ruby -e 'print RUBY_VERSION[/\d+\.\d+/]')/assetmap.so

# The Linux x86-64 packages, each in a system with no compiler. To save time, most are not optimised,
# and so not kept. The PHP extension must be: it would otherwise name functions that PHP lacks.
UNOPTIMISED := $(addprefix CARGO_PROFILE_RELEASE_,OPT_LEVEL=0 LTO=off CODEGEN_UNITS=16)
test-release: $(VENV)/.installed
	$(VENV)/bin/mypy --strict --cache-dir .cache/mypy release
	$(MAKE) release TARGETS='$(LINUX_X86_64)' TARGET_SETTINGS='$(UNOPTIMISED)'
	for suite in $(SUITES); do scripts/in-debian --bare $$suite scripts/try-release $(VERSION) || exit; done
	rm -rf dist
