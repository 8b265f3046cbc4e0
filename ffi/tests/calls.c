// Answers the calls on standard input: see tests/calls/README.md.
#include <assetmap.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FIELDS = 32 };

static assetmap_resolver *resolver;
static assetmap_page *page;
static assetmap_error *error;
static FILE *answer;

static assetmap_str str(const char *text) { return (assetmap_str){text, strlen(text)}; }
static bool is(const char *operation, const char *name) { return !strcmp(operation, name); }

static void put(assetmap_str text) {
  text.data ? fwrite(text.data, 1, text.length, answer) : (size_t)fputs("(none)", answer);
}

static void put_and_free(assetmap_string *string) {
  if (string) {
    put(assetmap_string_text(string));
  }
  assetmap_string_free(string);
}

static void put_asset(const assetmap_asset *asset) {
  put(assetmap_asset_url(asset));
  if (assetmap_asset_integrity(asset).data) {
    fputc(' ', answer);
    put(assetmap_asset_integrity(asset));
  }
  fputs(assetmap_asset_is_module(asset) ? " module" : "", answer);
}

static void put_entry(const assetmap_entry *entry) {
  const char *roles[] = {"script", "style", "preload"};
  const assetmap_asset *asset;
  for (uint32_t list = 0; list < 3; list++) {
    for (size_t index = 0; (asset = assetmap_entry_get(entry, list, index)); index++) {
      fprintf(answer, "%s%s ", ftell(answer) ? "\n" : "", roles[list]);
      put_asset(asset);
    }
  }
}

static void tags(const assetmap_manifest *manifest, const char *operation, char **arguments) {
  const char *kinds[] = {"script_tags",   "style_tags",        "import_map_tag", "runtime_tag",
                         "prefetch_tags", "react_refresh_tag", "preload_tags"};
  uint32_t kind = 0;
  while (!is(operation, kinds[kind])) {
    kind++;
  }
  assetmap_str names[MOST_FIELDS];
  assetmap_attribute attributes[MOST_FIELDS];
  size_t name_count = 0, attribute_count = 0;
  for (char *argument; (argument = *arguments); arguments++) {
    if (*argument == '=') {
      char *value = strchr(argument + 1, '=');
      *value = '\0';
      attributes[attribute_count++] = (assetmap_attribute){str(argument + 1), str(value + 1), 0};
    } else if (*argument == '+' || *argument == '-') {
      uint32_t flags = *argument == '+' ? ASSETMAP_ATTRIBUTE_BARE : ASSETMAP_ATTRIBUTE_OMITTED;
      attributes[attribute_count++] =
          (assetmap_attribute){.name = str(argument + 1), .flags = flags};
    } else {
      names[name_count++] = str(argument);
    }
  }
  assetmap_string *html = NULL;
  if (manifest) {
    assetmap_manifest_tags(manifest, kind, names, name_count, attributes, attribute_count, &html,
                           &error);
  } else {
    assetmap_page_tags(page, kind, names, name_count, attributes, attribute_count, &html, &error);
  }
  put_and_free(html);
}

static void call_manifest(const assetmap_manifest *manifest, const char *operation,
                          char **arguments) {
  assetmap_str first = str(arguments[0] ? arguments[0] : "");
  if (is(operation, "url") || is(operation, "path") || is(operation, "content")) {
    assetmap_string *text = NULL;
    (is(operation, "url")    ? assetmap_manifest_url
     : is(operation, "path") ? assetmap_manifest_path
                             : assetmap_manifest_content)(manifest, first, &text, &error);
    put_and_free(text);
  } else if (is(operation, "version")) {
    put(assetmap_manifest_version(manifest));
  } else if (is(operation, "get") || is(operation, "integrity") || is(operation, "asset")) {
    assetmap_asset *asset = NULL;
    assetmap_manifest_asset(manifest, first, &asset, &error);
    is(operation, "asset")
        ? put_asset(asset)
        : put(is(operation, "get") ? assetmap_asset_url(asset) : assetmap_asset_integrity(asset));
    assetmap_asset_free(asset);
  } else if (is(operation, "entry") || is(operation, "inferred")) {
    assetmap_entry *entry = NULL;
    assetmap_manifest_entry(manifest, first, &entry, &error);
    is(operation, "entry") ? put_entry(entry)
                           : put(str(assetmap_entry_is_inferred(entry) ? "true" : "false"));
    assetmap_entry_free(entry);
  } else if (strstr(operation, "names")) {
    assetmap_strings *names = NULL;
    (is(operation, "names") ? assetmap_manifest_names
                            : assetmap_manifest_entry_names)(manifest, &names, &error);
    for (size_t index = 0; index < assetmap_strings_count(names); index++) {
      fputs(index ? "\n" : "", answer);
      put(assetmap_strings_get(names, index));
    }
    assetmap_strings_free(names);
  } else if (is(operation, "page")) {
    assetmap_page_free(page);
    page = NULL;
    assetmap_manifest *moved = NULL;
    if (!arguments[1]) {
      assetmap_page_new(manifest, first, &page, &error);
    } else if (!assetmap_manifest_with_asset_host(manifest, str(arguments[1]), &moved, &error)) {
      (arguments[2] ? assetmap_page_new_whole : assetmap_page_new)(moved, first, &page, &error);
    }
    assetmap_manifest_free(moved);
  } else {
    tags(manifest, operation, arguments);
  }
}

static void call_page(const char *operation, char **arguments) {
  if (is(operation, "require")) {
    while (*arguments && !assetmap_page_require(page, str(*arguments), &error)) {
      arguments++;
    }
  } else if (is(operation, "mark") || is(operation, "finish")) {
    assetmap_string *html = NULL;
    (is(operation, "mark") ? assetmap_page_mark : assetmap_page_finish)(page, str(arguments[0]),
                                                                        &html, &error);
    put_and_free(html);
  } else if (is(operation, "claim")) {
    bool is_new = false;
    assetmap_page_claim(page, str(arguments[0]), &is_new, &error);
    fputs(is_new ? "true" : "false", answer);
  } else if (is(operation, "link_header")) {
    assetmap_string *header = NULL;
    assetmap_page_link_header(page, strtoul(arguments[0], NULL, 10), &header, &error);
    put_and_free(header);
  } else if (strstr(operation, "_tag")) {
    tags(NULL, operation, arguments);
  } else {
    call_manifest(assetmap_page_manifest(page), operation, arguments);
  }
}

static void call(const char *operation, char **arguments) {
  if (!strncmp(operation, "page.", 5)) {
    call_page(operation + 5, arguments);
  } else if (is(operation, "open")) {
    assetmap_str path = str(arguments[0]);
    assetmap_resolver_free(resolver);
    resolver = NULL;
    assetmap_resolver_open(&path, path.length ? 1 : 0, str(arguments[1]), &resolver, &error);
  } else if (is(operation, "open_sources")) {
    assetmap_source sources[MOST_FIELDS];
    size_t count = 0;
    for (; *arguments; arguments += 2) {
      sources[count++] = (assetmap_source){str(arguments[0]), str(arguments[1])};
    }
    assetmap_resolver_free(resolver);
    resolver = NULL;
    assetmap_resolver_open_sources(sources, count, str(""), &resolver, &error);
  } else if (is(operation, "update")) {
    assetmap_resolver_update(resolver, str(arguments[0]), &error);
  } else if (is(operation, "reload")) {
    assetmap_resolver_reload(resolver, &error);
  } else if (is(operation, "status")) {
    assetmap_status *status = NULL;
    assetmap_resolver_status(resolver, &status, &error);
    fprintf(answer, "%" PRIu64 " ", assetmap_status_generation(status));
    put(assetmap_status_format(status));
    fputc(' ', answer);
    put(assetmap_status_reload(status));
    fprintf(answer, " %zu", assetmap_strings_count(assetmap_status_warnings(status)));
    assetmap_status_free(status);
  } else {
    assetmap_manifest *manifest = NULL;
    if (!assetmap_resolver_manifest(resolver, &manifest, &error)) {
      call_manifest(manifest, operation, arguments);
    }
    assetmap_manifest_free(manifest);
  }
}

// Splits and decodes a line in place, ending the fields with a null.
static void split(char *line, char **fields) {
  *fields++ = line;
  for (char *next = line; *next != '\n'; next++) {
    if (*next == '\t') {
      *line++ = '\0';
      *fields++ = line;
    } else if (*next == '%') {
      *line++ = (char)strtol((char[]){next[1], next[2], '\0'}, NULL, 16);
      next += 2;
    } else {
      *line++ = *next;
    }
  }
  *line = '\0';
  *fields = NULL;
}

static bool matches(const char *actual, char *expected) {
  if (*expected != '~') {
    return is(actual, expected);
  }
  for (char *prefix = strtok(expected + 1, "|"); prefix; prefix = strtok(NULL, "|")) {
    if (!strncmp(actual, prefix, strlen(prefix))) {
      return true;
    }
  }
  return false;
}

int main(void) {
  const char *kinds[] = {"",
                         "AssetNotFound",
                         "EntryNotFound",
                         "ManifestNotFound",
                         "InvalidManifest",
                         "BuildNotReady",
                         "InvalidOption"};
  static char line[1 << 20], actual[1 << 20];
  char *fields[MOST_FIELDS];
  int passed = 0, failed = 0;
  answer = tmpfile();
  while (fgets(line, sizeof line, stdin)) {
    split(line, fields);
    rewind(answer);
    call(fields[0], fields + 2);
    if (error) {
      assetmap_result code = assetmap_error_code(error);
      fprintf(answer, "!%s: ", code <= ASSETMAP_INVALID_OPTION ? kinds[code] : "Misuse");
      put(assetmap_error_message(error));
      assetmap_error_free(error);
      error = NULL;
    }
    fputc(0, answer);
    rewind(answer);
    actual[fread(actual, 1, sizeof actual - 1, answer)] = 0;
    if (matches(actual, fields[1])) {
      passed++;
    } else {
      failed++;
      printf("%s gave\n%s\ninstead of\n%s\n", fields[0], actual, fields[1]);
    }
  }
  fclose(answer);
  assetmap_page_free(page);
  assetmap_resolver_free(resolver);
  printf("%d passed, %d failed\n", passed, failed);
  return failed || passed < 50;
}
