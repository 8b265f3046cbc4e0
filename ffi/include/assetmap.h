// libassetmap. Generated from the Rust source by `make header`; do not edit.
//
// Strings   are UTF-8, as a pointer and a length. Those that you pass need no final NUL, and are
//           not kept. Those that you get have none. A null pointer with length 0 is empty as an
//           argument, and means "none" as a result.
// Handles   that come through an output parameter are yours: release each once, with its type's
//           _free, in any order. Freeing null does nothing. A handle never changes or dangles
//           because of a reload, or because the handle that it came from was freed.
//           Strings and const handles that a function returns are borrowed from its argument.
// Errors    Functions that can fail return ASSETMAP_OK or a code, and write their outputs only on
//           success. On failure they store an error in *error, unless `error` is null. The other
//           functions give 0, false or "none" for a null handle. No panic crosses the boundary.
// Threads   Any handle may be used by several threads at once, except while it is being freed.

#ifndef ASSETMAP_H
#define ASSETMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Changes only if a program built against an older header would break.
#define ASSETMAP_ABI_VERSION 1

// The lists of an entry.
#define ASSETMAP_LIST_SCRIPTS 0

#define ASSETMAP_LIST_STYLES 1

#define ASSETMAP_LIST_PRELOADS 2

// The usual byte budget of a Link header.
#define ASSETMAP_LINK_HEADER_BUDGET 1000

// Modulepreload and script tags.
#define ASSETMAP_TAGS_SCRIPTS 0

#define ASSETMAP_TAGS_STYLES 1

// Takes no names.
#define ASSETMAP_TAGS_IMPORT_MAP 2

// webpack's runtime inline. Takes no names.
#define ASSETMAP_TAGS_RUNTIME 3

// Only for a page. With no names, of every entry.
#define ASSETMAP_TAGS_PREFETCH 4

// Only for a page. Takes no names.
#define ASSETMAP_TAGS_REACT_REFRESH 5

// Preload hints, for fonts and images too.
#define ASSETMAP_TAGS_PRELOAD 6

// Write the name alone.
#define ASSETMAP_ATTRIBUTE_BARE 1

// Leave the attribute out, even if assetmap would add it.
#define ASSETMAP_ATTRIBUTE_OMITTED 2

// The name is an identifier, in which `data_x` means `data-x`.
#define ASSETMAP_ATTRIBUTE_KEYWORD 4

// The numbers never change. Later releases may add more.
enum assetmap_result
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  ASSETMAP_OK = 0,
  ASSETMAP_ASSET_NOT_FOUND = 1,
  ASSETMAP_ENTRY_NOT_FOUND = 2,
  ASSETMAP_MANIFEST_NOT_FOUND = 3,
  ASSETMAP_INVALID_MANIFEST = 4,
  ASSETMAP_BUILD_NOT_READY = 5,
  ASSETMAP_INVALID_OPTION = 6,
  ASSETMAP_NULL_ARGUMENT = 100,
  ASSETMAP_INVALID_UTF8 = 101,
  ASSETMAP_PANIC = 102,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum assetmap_result assetmap_result;
#else
typedef uint32_t assetmap_result;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// One file, with its final URL.
typedef struct assetmap_asset assetmap_asset;

// The files that one entry point needs, in load order.
typedef struct assetmap_entry assetmap_entry;

// Why a call failed.
typedef struct assetmap_error assetmap_error;

// One version of a resolver's manifest. It never changes. No call on it does I/O, except for a
// path or content, and that the first to need an entry may read the bundles beside the manifest.
typedef struct assetmap_manifest assetmap_manifest;

// One document: one manifest version, each file once.
typedef struct assetmap_page assetmap_page;

// Answers from the newest good manifest.
typedef struct assetmap_resolver assetmap_resolver;

// A resolver's state at one moment.
typedef struct assetmap_status assetmap_status;

// An owned string.
typedef struct assetmap_string assetmap_string;

// A list of strings.
typedef struct assetmap_strings assetmap_strings;

// A borrowed string.
typedef struct assetmap_str {
  const char *data;
  size_t length;
} assetmap_str;

// An attribute for each tag. Its value is escaped.
typedef struct assetmap_attribute {
  struct assetmap_str name;
  struct assetmap_str value;
  // 0, or ASSETMAP_ATTRIBUTE_* joined with `|`.
  uint32_t flags;
} assetmap_attribute;

// A manifest or a folder, with its own base_url or none.
typedef struct assetmap_source {
  struct assetmap_str path;
  struct assetmap_str base_url;
} assetmap_source;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The ASSETMAP_ABI_VERSION of the library that is loaded.
uint32_t assetmap_abi_version(void);

// The library's release, such as "0.1.0".
struct assetmap_str assetmap_version(void);

struct assetmap_str assetmap_asset_url(const struct assetmap_asset *asset);

// The Subresource Integrity value, or none.
struct assetmap_str assetmap_asset_integrity(const struct assetmap_asset *asset);

bool assetmap_asset_is_module(const struct assetmap_asset *asset);

void assetmap_asset_free(struct assetmap_asset *asset);

// A file of an ASSETMAP_LIST_*, or null past its end.
const struct assetmap_asset *assetmap_entry_get(const struct assetmap_entry *entry,
                                                uint32_t list,
                                                size_t index);

// Whether the lists were worked out, and not stated or declared.
bool assetmap_entry_is_inferred(const struct assetmap_entry *entry);

void assetmap_entry_free(struct assetmap_entry *entry);

assetmap_result assetmap_error_code(const struct assetmap_error *error);

// The cause, and what to do next.
struct assetmap_str assetmap_error_message(const struct assetmap_error *error);

// The file at fault, or none.
struct assetmap_str assetmap_error_path(const struct assetmap_error *error);

// Counted from 1; 0 if there is none.
size_t assetmap_error_line(const struct assetmap_error *error);

// In characters, counted from 1; 0 if there is none.
size_t assetmap_error_column(const struct assetmap_error *error);

// Known names that are close to an unknown one.
const struct assetmap_strings *assetmap_error_suggestions(const struct assetmap_error *error);

void assetmap_error_free(struct assetmap_error *error);

// The URL of an asset.
assetmap_result assetmap_manifest_url(const struct assetmap_manifest *manifest,
                                      struct assetmap_str name,
                                      struct assetmap_string **out,
                                      struct assetmap_error **error);

// A small number from 1 that stands for the name's URL in this version, for a binding that keeps
// its own strings in an array. 0 unless the name is one of the manifest's.
size_t assetmap_manifest_url_id(const struct assetmap_manifest *manifest, struct assetmap_str name);

// An asset's file, whose path need not be UTF-8.
assetmap_result assetmap_manifest_path(const struct assetmap_manifest *manifest,
                                       struct assetmap_str name,
                                       struct assetmap_string **out,
                                       struct assetmap_error **error);

// The bytes of an asset's file, which need not be UTF-8.
assetmap_result assetmap_manifest_content(const struct assetmap_manifest *manifest,
                                          struct assetmap_str name,
                                          struct assetmap_string **out,
                                          struct assetmap_error **error);

// This version with another asset_host, for the pages of one request.
assetmap_result assetmap_manifest_with_asset_host(const struct assetmap_manifest *manifest,
                                                  struct assetmap_str asset_host,
                                                  struct assetmap_manifest **out,
                                                  struct assetmap_error **error);

// This version with each URL in `from` replaced by the one at the same place in `to`. Apply it
// after assetmap_manifest_with_asset_host.
assetmap_result assetmap_manifest_with_moved_files(const struct assetmap_manifest *manifest,
                                                   const struct assetmap_str *from,
                                                   const struct assetmap_str *to,
                                                   size_t count,
                                                   struct assetmap_manifest **out,
                                                   struct assetmap_error **error);

// The URL of every file, with or without a name.
assetmap_result assetmap_manifest_urls(const struct assetmap_manifest *manifest,
                                       struct assetmap_strings **out,
                                       struct assetmap_error **error);

// The URLs that have a hash or a version query, and can take a further query: not those of ES
// modules, which would run twice. It may read the bundles.
assetmap_result assetmap_manifest_versioned_urls(const struct assetmap_manifest *manifest,
                                                 struct assetmap_strings **out,
                                                 struct assetmap_error **error);

// Whether the URL is that of another version of one of the files, as a page from before a deploy
// has.
bool assetmap_manifest_is_outdated(const struct assetmap_manifest *manifest,
                                   struct assetmap_str url);

// A digest of what is served, which is the same on every machine.
struct assetmap_str assetmap_manifest_version(const struct assetmap_manifest *manifest);

// An asset's URL and digest. An unknown name is no error: *out becomes null.
assetmap_result assetmap_manifest_asset(const struct assetmap_manifest *manifest,
                                        struct assetmap_str name,
                                        struct assetmap_asset **out,
                                        struct assetmap_error **error);

assetmap_result assetmap_manifest_entry(const struct assetmap_manifest *manifest,
                                        struct assetmap_str name,
                                        struct assetmap_entry **out,
                                        struct assetmap_error **error);

// The names of the assets.
assetmap_result assetmap_manifest_names(const struct assetmap_manifest *manifest,
                                        struct assetmap_strings **out,
                                        struct assetmap_error **error);

assetmap_result assetmap_manifest_entry_names(const struct assetmap_manifest *manifest,
                                              struct assetmap_strings **out,
                                              struct assetmap_error **error);

// HTML of an ASSETMAP_TAGS_* kind, for entries or assets, each file once.
assetmap_result assetmap_manifest_tags(const struct assetmap_manifest *manifest,
                                       uint32_t kind,
                                       const struct assetmap_str *names,
                                       size_t name_count,
                                       const struct assetmap_attribute *attributes,
                                       size_t attribute_count,
                                       struct assetmap_string **out,
                                       struct assetmap_error **error);

// Counts the versions that the resolver has served, from 1.
uint64_t assetmap_manifest_generation(const struct assetmap_manifest *manifest);

// About how many bytes the version keeps alive, for a host's garbage collector.
size_t assetmap_manifest_heap_size(const struct assetmap_manifest *manifest);

void assetmap_manifest_free(struct assetmap_manifest *manifest);

// Begins a document, with a nonce for every tag unless that is empty.
assetmap_result assetmap_page_new(const struct assetmap_manifest *manifest,
                                  struct assetmap_str nonce,
                                  struct assetmap_page **out,
                                  struct assetmap_error **error);

// Like assetmap_page_new, but each tag call writes all that its names need, for
// assetmap_page_finish to put right.
assetmap_result assetmap_page_new_whole(const struct assetmap_manifest *manifest,
                                        struct assetmap_str nonce,
                                        struct assetmap_page **out,
                                        struct assetmap_error **error);

// The page's version, for lookups.
const struct assetmap_manifest *assetmap_page_manifest(const struct assetmap_page *page);

// Replaces the page's nonce. What was required stays so.
assetmap_result assetmap_page_set_nonce(const struct assetmap_page *page,
                                        struct assetmap_str nonce,
                                        struct assetmap_error **error);

// Adds an entry or asset to the later tag calls.
assetmap_result assetmap_page_require(const struct assetmap_page *page,
                                      struct assetmap_str name,
                                      struct assetmap_error **error);

// Like assetmap_page_require, and gives an inert element to print, for assetmap_page_finish.
assetmap_result assetmap_page_mark(const struct assetmap_page *page,
                                   struct assetmap_str name,
                                   struct assetmap_string **out,
                                   struct assetmap_error **error);

// The document without repeated scripts and stylesheets, and with the required entries. Neither
// text need be UTF-8.
assetmap_result assetmap_page_finish(const struct assetmap_page *page,
                                     struct assetmap_str html,
                                     struct assetmap_string **out,
                                     struct assetmap_error **error);

// HTML of an ASSETMAP_TAGS_* kind, without the files that the page already has.
assetmap_result assetmap_page_tags(const struct assetmap_page *page,
                                   uint32_t kind,
                                   const struct assetmap_str *names,
                                   size_t name_count,
                                   const struct assetmap_attribute *attributes,
                                   size_t attribute_count,
                                   struct assetmap_string **out,
                                   struct assetmap_error **error);

// A Link header value for the files written or required so far, styles first.
assetmap_result assetmap_page_link_header(const struct assetmap_page *page,
                                          size_t max_bytes,
                                          struct assetmap_string **out,
                                          struct assetmap_error **error);

// Marks a file as loaded, and tells whether it was new to the page.
assetmap_result assetmap_page_claim(const struct assetmap_page *page,
                                    struct assetmap_str url,
                                    bool *is_new,
                                    struct assetmap_error **error);

void assetmap_page_free(struct assetmap_page *page);

// Opens manifests or folders, of which later ones win. Paths are any bytes on Unix, and UTF-8
// on Windows. The options are a JSON object, or empty.
assetmap_result assetmap_resolver_open(const struct assetmap_str *paths,
                                       size_t path_count,
                                       struct assetmap_str options,
                                       struct assetmap_resolver **out,
                                       struct assetmap_error **error);

// Like assetmap_resolver_open, for builds that each have their own prefix.
assetmap_result assetmap_resolver_open_sources(const struct assetmap_source *sources,
                                               size_t source_count,
                                               struct assetmap_str options,
                                               struct assetmap_resolver **out,
                                               struct assetmap_error **error);

// The URL of an asset in the current version.
assetmap_result assetmap_resolver_url(const struct assetmap_resolver *resolver,
                                      struct assetmap_str name,
                                      struct assetmap_string **out,
                                      struct assetmap_error **error);

// The current version, for the other lookups and for pages. Checks the files if that is due.
assetmap_result assetmap_resolver_manifest(const struct assetmap_resolver *resolver,
                                           struct assetmap_manifest **out,
                                           struct assetmap_error **error);

// Checks the files now. Fails with the reason if one is unusable.
assetmap_result assetmap_resolver_reload(const struct assetmap_resolver *resolver,
                                         struct assetmap_error **error);

// Serves a manifest that the caller fetched itself. Its bytes need not be UTF-8.
assetmap_result assetmap_resolver_update(const struct assetmap_resolver *resolver,
                                         struct assetmap_str manifest,
                                         struct assetmap_error **error);

// Checks the files if that is due.
assetmap_result assetmap_resolver_status(const struct assetmap_resolver *resolver,
                                         struct assetmap_status **out,
                                         struct assetmap_error **error);

// Checks the files if that is due, and removes the reload failures and the warnings since the
// last call, each reported once.
assetmap_result assetmap_resolver_poll(const struct assetmap_resolver *resolver,
                                       struct assetmap_strings **failures,
                                       struct assetmap_strings **warnings,
                                       struct assetmap_error **error);

// Like assetmap_resolver_manifest, with no I/O.
assetmap_result assetmap_resolver_peek(const struct assetmap_resolver *resolver,
                                       struct assetmap_manifest **out,
                                       struct assetmap_error **error);

// The current generation, or 0 if assetmap_resolver_poll has work to do. No I/O.
uint64_t assetmap_resolver_idle_generation(const struct assetmap_resolver *resolver);

// Copies a URL into `buffer` and gives its length, with no I/O and, for a plain name, no
// allocation. Gives 0 in every other case: polling has work to do, the name is unknown, or the
// URL does not fit.
size_t assetmap_resolver_try_url(const struct assetmap_resolver *resolver,
                                 struct assetmap_str name,
                                 char *buffer,
                                 size_t capacity);

// Like assetmap_manifest_url_id, with no I/O, for a name in UTF-16. Gives 0 also if polling has
// work to do, if the current version is not of this generation, or if the name is long or not ASCII.
size_t assetmap_resolver_try_url_id(const struct assetmap_resolver *resolver,
                                    uint64_t generation,
                                    const uint16_t *name,
                                    size_t length);

// Also stops the watcher's thread, if there is one, without waiting for its reload.
void assetmap_resolver_free(struct assetmap_resolver *resolver);

// 0 before the first version.
uint64_t assetmap_status_generation(const struct assetmap_status *status);

// None while there is no manifest.
struct assetmap_str assetmap_status_format(const struct assetmap_status *status);

// The files being served, or the configured paths while there are none.
const struct assetmap_strings *assetmap_status_sources(const struct assetmap_status *status);

// In microseconds since 1970; 0 while there is no manifest.
uint64_t assetmap_status_loaded_at(const struct assetmap_status *status);

// Why the newest manifest is not the one being served, or null.
const struct assetmap_error *assetmap_status_last_error(const struct assetmap_status *status);

const struct assetmap_strings *assetmap_status_warnings(const struct assetmap_status *status);

// The mode in effect: "poll", "watch" or "off".
struct assetmap_str assetmap_status_reload(const struct assetmap_status *status);

// The origin of the dev server that URLs point to, or none.
struct assetmap_str assetmap_status_dev_server(const struct assetmap_status *status);

void assetmap_status_free(struct assetmap_status *status);

// The string's text.
struct assetmap_str assetmap_string_text(const struct assetmap_string *string);

void assetmap_string_free(struct assetmap_string *string);

size_t assetmap_strings_count(const struct assetmap_strings *strings);

// None past the end.
struct assetmap_str assetmap_strings_get(const struct assetmap_strings *strings, size_t index);

void assetmap_strings_free(struct assetmap_strings *strings);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ASSETMAP_H */
