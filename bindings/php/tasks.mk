.PHONY: php php-frameworks test-php dist-php

PHP_EXTENSION := $(CURDIR)/target/release/libassetmap_php.so
PHP_FILES = $(shell find $(wildcard bench bindings examples tests) -name node_modules -prune -o -name '*.php' -print)
PHP := php -d extension=$(PHP_EXTENSION)

php:
	$(NEED) gcc libc6-dev libclang-dev php-cli php-dev
	cargo build --quiet --release --locked -p assetmap-php

php-frameworks: php
	$(NEED) composer php-fpm php-laravel-framework php-symfony-asset php-twig
	COMPOSER_ALLOW_SUPERUSER=1 COMPOSER_VENDOR_DIR=.cache/vendor composer dump-autoload --quiet --optimize

test-php: php-frameworks
	$(NEED) libfcgi-bin php-symfony-framework-bundle php-symfony-twig-bundle php-symfony-yaml phpunit python3
	$(call CLIPPY,-p assetmap-php)
	@for file in $(PHP_FILES); do php -l $$file >/dev/null || exit; done
	@scripts/if-available php-codesniffer phpcs --standard=PSR12 --ignore='*.blade.php' $(PHP_FILES)
	$(PHP) tests/released/php.php | $(RELEASED) php
	@php bindings/php/tests/versions.php
	ASSETMAP_EXTENSION=$(PHP_EXTENSION) $(PHP) "$$(command -v phpunit)" \
	  --do-not-cache-result --fail-on-warning --fail-on-risky \
	  --bootstrap bindings/php/tests/bootstrap.php bindings/php/tests

dist: dist-php
dist-php: php
	mkdir -p dist
	cp $(PHP_EXTENSION) dist/assetmap.so
	rm -f dist/assetmap-assetmap-*.zip
	php bindings/php/package.php $(VERSION) dist/assetmap-assetmap-$(VERSION).zip

example-twig example-laravel: php-frameworks
