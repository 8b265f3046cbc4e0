.PHONY: ruby-headers ruby rails test-ruby dist-ruby

export RUBYLIB := $(CURDIR)/bindings/ruby/lib:$(CURDIR)/.cache/ruby
SPROCKETS_TESTS := $(wildcard bindings/ruby/test/sprockets*_test.rb)

ruby-headers:
	$(NEED) gcc libc6-dev libclang-dev ruby ruby-dev

ruby: ruby-headers
	cargo build --quiet --release --locked -p assetmap-ruby
	mkdir -p .cache/ruby/assetmap
	install target/release/libassetmap_ruby.$(SO) .cache/ruby/assetmap/assetmap.$$(ruby -e 'print RbConfig::CONFIG["DLEXT"]')

rails: ruby
	$(NEED) puma rake ruby-actionmailer ruby-actionpack ruby-actionview ruby-activejob ruby-bundler ruby-railties

# Each test file has a process of its own, since a process can boot only one Rails application.
test-ruby: rails
	$(NEED) python3 rubocop
	$(call CLIPPY,-p assetmap-ruby)
	rubocop --cache false --format quiet
	ruby -e 'load Gem.bin_path("rbs", "rbs")' -- -I bindings/ruby/sig validate >/dev/null
	ruby tests/released/ruby.rb | $(RELEASED) ruby
	@ruby -r rails -e 'puts "Ruby #{RUBY_VERSION} Rails #{Rails.version}"'
	@for file in $(filter-out $(SPROCKETS_TESTS),$(wildcard bindings/ruby/test/*_test.rb)); do \
	  echo $$file; ruby $$file || exit; done
	for file in $(SPROCKETS_TESTS); do scripts/if-available ruby-sprockets-rails ruby $$file || exit; done

# Staged in a copy, whose workspace holds only the core and this binding. Installing compiles it.
dist: dist-ruby
dist-ruby: ruby-headers
	rm -rf .cache/gem
	mkdir -p dist .cache/gem/bindings
	cp -r assetmap.gemspec Cargo.lock LICENSE README.md core bindings/ruby/sig .cache/gem/
	cp -r bindings/ruby .cache/gem/bindings/
	sed -e 's|^members = .*|members = ["core", "bindings/ruby"]|' -e '/^default-members/d' Cargo.toml > .cache/gem/Cargo.toml
	cd .cache/gem && cargo update --quiet --workspace \
	  && gem build --quiet assetmap.gemspec --output $(CURDIR)/dist/assetmap-$(VERSION).gem

example-rails: rails
