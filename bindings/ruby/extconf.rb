# frozen_string_literal: true

# Calls cargo itself: RubyGems' own Cargo builder leaves its whole build folder in the gem.
require "rbconfig"
require "shellwords"

abort "assetmap needs Rust: cargo is not on the PATH" unless system("cargo", "--version", out: File::NULL)

config = RbConfig::CONFIG
manifest = File.expand_path("Cargo.toml", __dir__).shellescape
# A folder that the user shares between builds is kept.
target = File.expand_path(ENV.fetch("CARGO_TARGET_DIR", "cargo-build")).shellescape

File.write("Makefile", <<~MAKE)
  sitearchdir = #{config["sitearchdir"]}
  library = assetmap.#{config["DLEXT"]}

  all: $(library)

  $(library):
  \tRUBY=#{RbConfig.ruby.shellescape} cargo build --release --manifest-path #{manifest} --target-dir #{target}
  \tcp #{target}/release/libassetmap_ruby.#{config["SOEXT"]} $@
  \trm -rf cargo-build

  install: $(library)
  \tmkdir -p "$(DESTDIR)$(sitearchdir)/assetmap"
  \tcp $(library) "$(DESTDIR)$(sitearchdir)/assetmap/"

  clean:
  \trm -rf $(library) cargo-build
MAKE
