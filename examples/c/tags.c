// Prints the script tags of an entry: tags MANIFEST ENTRY
#include <assetmap.h>
#include <stdio.h>
#include <string.h>

static assetmap_str str(const char *text) { return (assetmap_str){text, strlen(text)}; }

static void print(FILE *stream, assetmap_str text) {
  fprintf(stream, "%.*s\n", (int)text.length, text.data);
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fputs("usage: tags MANIFEST ENTRY\n", stderr);
    return 2;
  }
  assetmap_str path = str(argv[1]), entry = str(argv[2]);
  assetmap_attribute defer = {.name = str("defer"), .flags = ASSETMAP_ATTRIBUTE_BARE};
  assetmap_resolver *resolver = NULL;
  assetmap_manifest *manifest = NULL;
  assetmap_string *tags = NULL;
  assetmap_error *error = NULL;

  // Each step runs only if those before it gave ASSETMAP_OK, which is 0.
  bool failed =
      assetmap_resolver_open(&path, 1, str(""), &resolver, &error) ||
      assetmap_resolver_manifest(resolver, &manifest, &error) ||
      assetmap_manifest_tags(manifest, ASSETMAP_TAGS_SCRIPTS, &entry, 1, &defer, 1, &tags, &error);
  if (failed) {
    print(stderr, assetmap_error_message(error));
  } else {
    print(stdout, assetmap_string_text(tags));
  }

  assetmap_error_free(error);
  assetmap_string_free(tags);
  assetmap_manifest_free(manifest);
  assetmap_resolver_free(resolver);
  return failed;
}
