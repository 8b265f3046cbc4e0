.PHONY: ruby test-ruby dist-ruby

export RUBYLIB := $(CURDIR)/bindings/ruby/lib:$(CURDIR)/.cache/ruby

ruby:
	$(NEED) ruby ruby-dev ruby-bundler ruby-railties ruby-actionview ruby-actionpack ruby-actionmailer \
	  ruby-sprockets-rails puma rubocop libclang-dev clang
	cargo build --quiet --release --locked -p assetmap-ruby
	install -D target/release/libassetmap_ruby.so .cache/ruby/assetmap/assetmap.so

# Each test file has a process of its own, since a process can boot only one Rails application.
test-ruby: ruby
	$(call CLIPPY,-p assetmap-ruby)
	rubocop --cache false --format quiet
	"$$(command -v rbs || command -v rbs3.1)" -I bindings/ruby/sig validate --silent
	@for file in bindings/ruby/test/*_test.rb; do echo $$file; ruby $$file || exit; done

# Staged in a copy, whose workspace holds only the core and this binding.
dist: dist-ruby
dist-ruby: ruby
	rm -rf .cache/gem
	mkdir -p dist .cache/gem/bindings
	cp -r assetmap.gemspec Cargo.lock LICENSE README.md core bindings/ruby/sig .cache/gem/
	cp -r bindings/ruby .cache/gem/bindings/
	sed -e 's|^members = .*|members = ["core", "bindings/ruby"]|' -e '/^default-members/d' Cargo.toml > .cache/gem/Cargo.toml
	cd .cache/gem && cargo update --quiet --workspace \
	  && gem build --quiet assetmap.gemspec --output $(CURDIR)/dist/assetmap-$(VERSION).gem

example-rails: ruby
