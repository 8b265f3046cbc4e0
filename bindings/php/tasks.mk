.PHONY: php php-frameworks test-php test-phpize dist-php dist-composer

PHP_EXTENSION := $(CURDIR)/target/release/libassetmap_php.$(SO)
PHP_FILES = $(shell find $(wildcard bench bindings examples tests) \( -name node_modules -o -name ext \) -prune -o -name '*.php' -print)
PHP_WITH_EXTENSION := php -d extension=$(PHP_EXTENSION)
PHPUNIT := "$$(command -v phpunit)" --do-not-cache-result --fail-on-warning --fail-on-risky \
  --bootstrap bindings/php/tests/bootstrap.php

php:
	$(NEED) gcc libc6-dev libclang-dev php-cli php-dev
	PHP=$$(php-config --php-binary) PHP_CONFIG=$$(command -v php-config) \
	  cargo build --quiet --release --locked -p assetmap-php

php-frameworks: php
	$(NEED) composer php-fpm php-laravel-framework php-symfony-asset php-twig
	COMPOSER_ALLOW_SUPERUSER=1 COMPOSER_VENDOR_DIR=.cache/vendor composer dump-autoload --quiet --optimize

test-php: php-frameworks
	$(NEED) libfcgi-bin php-mockery php-symfony-framework-bundle php-symfony-twig-bundle \
	  php-symfony-web-link php-symfony-yaml phpunit python3
	$(call CLIPPY,-p assetmap-php)
	@for file in $(PHP_FILES); do php -l $$file >/dev/null || exit; done
	@scripts/if-available php-codesniffer phpcs --standard=PSR12 --ignore='*.blade.php' $(PHP_FILES)
	$(PHP_WITH_EXTENSION) tests/released/php.php | $(RELEASED) php
	@php bindings/php/tests/versions.php
	ASSETMAP_EXTENSION=$(PHP_EXTENSION) $(PHP_WITH_EXTENSION) $(PHPUNIT) bindings/php/tests
	php $(PHPUNIT) --test-suffix WithoutExtension.php bindings/php/tests
	php $(PHPUNIT) bindings/php/tests/EncoreTest.php
	$(MAKE) test-phpize

# The route of Docker images and PIE, through a symlink and into a folder of our own.
test-phpize: php
	rm -rf .cache/phpize && mkdir -p .cache/phpize && ln -s $(CURDIR)/bindings/php/ext .cache/phpize/ext
	cd .cache/phpize/ext && { phpize && ./configure && make install INSTALL_ROOT=$(CURDIR)/.cache/phpize; } >/dev/null; \
	  status=$$?; phpize --clean >/dev/null; rm -rf target; exit $$status
	php -n -d extension_dir=$(CURDIR)/.cache/phpize$$(php-config --extension-dir) -d extension=assetmap --ri assetmap >/dev/null

dist: dist-php
dist-php: php dist-composer
	cp $(PHP_EXTENSION) dist/assetmap.so

dist-composer:
	$(NEED) php-cli
	mkdir -p dist
	rm -f dist/assetmap-assetmap-*.zip
	php bindings/php/package.php $(VERSION) dist/assetmap-assetmap-$(VERSION).zip

example-twig example-laravel: php-frameworks
