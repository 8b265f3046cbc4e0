dnl phpize && ./configure && make install. Cargo does the compiling.

PHP_ARG_ENABLE([assetmap], [whether to enable assetmap],
  [AS_HELP_STRING([--enable-assetmap], [Enable assetmap])])

if test "$PHP_ASSETMAP" != "no"; then
  AC_PATH_PROG([CARGO], [cargo], [no], [$PATH$PATH_SEPARATOR$HOME/.cargo/bin])
  if test "$CARGO" = "no"; then
    AC_MSG_ERROR([assetmap is written in Rust. Install Rust 1.88 or later and libclang, then try again])
  fi

  dnl This folder may be reached by a symlink, as PIE does for a local package.
  ASSETMAP_CRATE=`cd "$abs_srcdir" && cd -P .. && pwd`
  if test ! -f "$ASSETMAP_CRATE/Cargo.toml"; then
    AC_MSG_ERROR([this folder builds only inside the whole of assetmap's source])
  fi
  ASSETMAP_PHP=`$PHP_CONFIG --php-binary`
  ASSETMAP_PHP_CONFIG=`command -v "$PHP_CONFIG"`
  PHP_MODULES="$PHP_MODULES \$(phplibdir)/assetmap.so"

  PHP_SUBST([CARGO])
  PHP_SUBST([ASSETMAP_CRATE])
  PHP_SUBST([ASSETMAP_PHP])
  PHP_SUBST([ASSETMAP_PHP_CONFIG])
  PHP_ADD_BUILD_DIR([target])
  PHP_ADD_MAKEFILE_FRAGMENT([$abs_srcdir/Makefile.frag], [$abs_srcdir], [.])
fi
