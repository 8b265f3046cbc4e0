.PHONY: php test-php dist-php

PHP_EXTENSION := $(CURDIR)/target/release/libassetmap_php.so
PHP_FILES = $(shell find $(wildcard bench bindings examples tests) -name node_modules -prune -o -name '*.php' -print)

php:
	$(NEED) php-cli php-dev php-fpm php-zip php-twig php-laravel-framework php-symfony-asset \
	  phpunit composer php-codesniffer libclang-dev clang libfcgi-bin zip unzip
	cargo build --quiet --release --locked -p assetmap-php
	COMPOSER_ALLOW_SUPERUSER=1 COMPOSER_VENDOR_DIR=.cache/vendor composer dump-autoload --quiet --optimize

test-php: php
	$(call CLIPPY,-p assetmap-php)
	@for file in $(PHP_FILES); do php -l $$file >/dev/null || exit; done
	@phpcs --standard=PSR12 --ignore='*.blade.php' $(PHP_FILES)
	ASSETMAP_EXTENSION=$(PHP_EXTENSION) php -d extension=$(PHP_EXTENSION) "$$(command -v phpunit)" \
	  --do-not-cache-result --fail-on-warning --fail-on-risky \
	  --bootstrap bindings/php/tests/bootstrap.php bindings/php/tests

dist: dist-php
dist-php: php
	rm -rf .cache/composer-package dist/assetmap-assetmap-*.zip
	mkdir -p dist .cache/composer-package/bindings/php
	cp $(PHP_EXTENSION) dist/assetmap.so
	cp -r bindings/php/lib bindings/php/stubs .cache/composer-package/bindings/php/
	cp composer.json LICENSE .cache/composer-package/
	cd .cache/composer-package && COMPOSER_ALLOW_SUPERUSER=1 composer config version $(VERSION) \
	  && zip -qr $(CURDIR)/dist/assetmap-assetmap-$(VERSION).zip .

example-twig example-laravel: php
