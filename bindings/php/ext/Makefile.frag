
CARGO_TARGET_DIR ?= $(top_builddir)/target

# Always, since only Cargo knows what is out of date.
$(phplibdir)/assetmap.so: assetmap-cargo
	mkdir -p $(phplibdir)
	cp -f "$(CARGO_TARGET_DIR)/release/libassetmap_php.$(if $(filter Darwin,$(shell uname)),dylib,so)" $@

.PHONY: assetmap-cargo
assetmap-cargo:
	PHP="$(ASSETMAP_PHP)" PHP_CONFIG="$(ASSETMAP_PHP_CONFIG)" CARGO_TARGET_DIR="$(CARGO_TARGET_DIR)" \
	  $(CARGO) build --release --locked --manifest-path "$(ASSETMAP_CRATE)/Cargo.toml"
