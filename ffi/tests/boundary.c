// The rules at the head of assetmap.h.
#undef NDEBUG
#include <assert.h>
#include <assetmap.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char path[] = "/tmp/assetmap-XXXXXX";

static assetmap_str str(const char *text) { return (assetmap_str){text, strlen(text)}; }

static bool equals(assetmap_str actual, const char *expected) {
  return actual.data && actual.length == strlen(expected) &&
         !memcmp(actual.data, expected, actual.length);
}

static void write_manifest(const char *json) {
  FILE *file = fopen(path, "w");
  assert(file && fputs(json, file) >= 0 && !fclose(file));
}

static assetmap_resolver *open_first_build(const char *options) {
  write_manifest("{\"a.js\": \"/a-1.js\"}");
  assetmap_str source = str(path);
  assetmap_resolver *resolver;
  assert(!assetmap_resolver_open(&source, 1, str(options), &resolver, NULL));
  return resolver;
}

static void handles_outlive_reloads_and_their_resolver(void) {
  assetmap_resolver *resolver = open_first_build("{\"reload\": \"watch\"}");
  assetmap_string *old_url, *new_url;
  assetmap_manifest *manifest;
  assetmap_page *page;
  assetmap_asset *asset;
  assert(!assetmap_resolver_url(resolver, str("a.js"), &old_url, NULL));
  assert(!assetmap_resolver_manifest(resolver, &manifest, NULL));
  assert(!assetmap_page_new(manifest, str(""), &page, NULL));
  assetmap_manifest_free(manifest);

  write_manifest("{\"a.js\": \"/a-2.js\"}");
  assert(!assetmap_resolver_reload(resolver, NULL));
  assert(!assetmap_resolver_url(resolver, str("a.js"), &new_url, NULL));
  assetmap_resolver_free(resolver);

  assert(!assetmap_manifest_asset(assetmap_page_manifest(page), str("a.js"), &asset, NULL));
  assetmap_page_free(page);
  assert(equals(assetmap_string_text(old_url), "/a-1.js"));
  assert(equals(assetmap_string_text(new_url), "/a-2.js"));
  assert(equals(assetmap_asset_url(asset), "/a-1.js") && !assetmap_asset_integrity(asset).data);
  assetmap_string_free(old_url);
  assetmap_string_free(new_url);
  assetmap_asset_free(asset);
}

static void a_failure_is_in_the_status_and_the_log(void) {
  assetmap_resolver *resolver = open_first_build("{\"reload\": \"off\"}");
  write_manifest("{\n\"a\"");
  assert(assetmap_resolver_reload(resolver, NULL) == ASSETMAP_INVALID_MANIFEST);

  assetmap_status *status;
  assert(!assetmap_resolver_status(resolver, &status, NULL));
  const assetmap_error *error = assetmap_status_last_error(status);
  assert(assetmap_error_code(error) == ASSETMAP_INVALID_MANIFEST &&
         equals(assetmap_error_path(error), path));
  assert(assetmap_error_line(error) == 2 && assetmap_error_column(error) == 3);
  assert(equals(assetmap_strings_get(assetmap_status_sources(status), 0), path));
  assert(assetmap_status_loaded_at(status) > 0 && !assetmap_status_dev_server(status).data);
  assetmap_status_free(status);

  char buffer[7];
  assetmap_strings *failures, *warnings;
  assert(assetmap_resolver_idle_generation(resolver) == 0);
  assert(assetmap_resolver_try_url(resolver, str("a.js"), buffer, sizeof buffer) == 0);
  assert(!assetmap_resolver_poll(resolver, &failures, &warnings, NULL));
  assert(assetmap_strings_count(failures) == 1 && assetmap_strings_count(warnings) == 0);
  assert(assetmap_resolver_idle_generation(resolver) == 1);
  assert(assetmap_resolver_try_url(resolver, str("a.js"), buffer, 6) == 0);
  assert(equals((assetmap_str){buffer, assetmap_resolver_try_url(resolver, str("a.js"), buffer, 7)},
                "/a-1.js"));
  assetmap_strings_free(failures);
  assetmap_strings_free(warnings);
  assetmap_resolver_free(resolver);
}

static void bad_arguments_give_codes_and_leave_outputs_alone(void) {
  assetmap_resolver *resolver = open_first_build("");
  assetmap_manifest *manifest;
  assetmap_string *untouched = NULL;
  assetmap_error *error;
  assetmap_str name = str("a.js");
  assert(!assetmap_resolver_peek(resolver, &manifest, NULL));

  assert(assetmap_resolver_url(NULL, name, &untouched, NULL) == ASSETMAP_NULL_ARGUMENT);
  assert(assetmap_resolver_url(resolver, name, NULL, NULL) == ASSETMAP_NULL_ARGUMENT);
  assert(assetmap_resolver_url(resolver, (assetmap_str){NULL, 1}, &untouched, NULL) ==
         ASSETMAP_NULL_ARGUMENT);
  assert(assetmap_resolver_url(resolver, str("\xFF"), &untouched, NULL) == ASSETMAP_INVALID_UTF8);
  assert(assetmap_manifest_tags(manifest, 0, NULL, 1, NULL, 0, &untouched, NULL) ==
         ASSETMAP_NULL_ARGUMENT);
  assert(assetmap_manifest_tags(manifest, 99, &name, 1, NULL, 0, &untouched, NULL) ==
         ASSETMAP_INVALID_OPTION);
  assert(assetmap_page_require(NULL, name, NULL) == ASSETMAP_NULL_ARGUMENT);
  assert(assetmap_resolver_poll(resolver, NULL, NULL, NULL) == ASSETMAP_NULL_ARGUMENT);
  assert(assetmap_resolver_url(resolver, str("b.js"), &untouched, &error) ==
         ASSETMAP_ASSET_NOT_FOUND);
  assert(!untouched && equals(assetmap_strings_get(assetmap_error_suggestions(error), 0), "a.js"));

  assert(!assetmap_string_text(NULL).data && !assetmap_strings_get(NULL, 0).data &&
         !assetmap_entry_get(NULL, 0, 0));
  assert(!assetmap_status_last_error(NULL) && !assetmap_resolver_try_url(resolver, name, NULL, 99));
  assetmap_resolver_free(NULL);
  assetmap_error_free(error);
  assetmap_manifest_free(manifest);
  assetmap_resolver_free(resolver);
}

static void *look_up(void *resolver) {
  for (int round = 0; round < 200; round++) {
    assetmap_string *url;
    assert(!assetmap_resolver_url(resolver, str("a.js"), &url, NULL));
    assert(equals(assetmap_string_text(url), "/a-1.js") ||
           equals(assetmap_string_text(url), "/a-2.js"));
    assetmap_string_free(url);
  }
  return NULL;
}

static void threads_share_a_resolver(void) {
  assetmap_resolver *resolver = open_first_build("{\"poll_interval_ms\": 0}");
  pthread_t threads[3];
  for (int index = 0; index < 3; index++) {
    assert(!pthread_create(&threads[index], NULL, look_up, resolver));
  }
  for (int round = 0; round < 50; round++) {
    write_manifest(round % 2 ? "{\"a.js\": \"/a-2.js\"}" : "{\"a.js\": \"/a-1.js\"}");
  }
  for (int index = 0; index < 3; index++) {
    assert(!pthread_join(threads[index], NULL));
  }
  assetmap_resolver_free(resolver);
}

int main(void) {
  assert(assetmap_abi_version() == ASSETMAP_ABI_VERSION && assetmap_version().length >= 5);
  assert(!close(mkstemp(path)));
  handles_outlive_reloads_and_their_resolver();
  a_failure_is_in_the_status_and_the_log();
  bad_arguments_give_codes_and_leave_outputs_alone();
  threads_share_a_resolver();
  unlink(path);
  puts("4 passed, 0 failed");
}
