// The functions of AssetMap.Nif. Whatever can read a file, or take time that grows with the
// manifest, is marked dirty in the table at the end. The rest are one lookup, and move to a dirty
// scheduler for a miss or a long text.
#include "disposal.h"
#include "terms.h"

#define LONGEST_QUICK_TEXT 4096

// A resolver or a page: exactly one is set.
typedef struct {
  assetmap_resolver *resolver;
  assetmap_page *page;
} handle;

static ErlNifResourceType *handle_type;

static void free_handle(ErlNifEnv *env, void *object) {
  (void)env;
  dispose(((handle *)object)->resolver, ((handle *)object)->page);
}

static ERL_NIF_TERM handle_outcome(ErlNifEnv *env, assetmap_error *error, handle contents) {
  handle *object = enif_alloc_resource(handle_type, sizeof *object);
  *object = contents;
  ERL_NIF_TERM term = enif_make_resource(env, object);
  enif_release_resource(object);
  return outcome(env, error, term);
}

// Defines a NIF whose first argument is a handle, available to the body as `self`.
#define NIF(name)                                                                                  \
  static ERL_NIF_TERM name##_body(ErlNifEnv *env, const handle *self, const ERL_NIF_TERM argv[]);  \
  static ERL_NIF_TERM name##_nif(ErlNifEnv *env, int argc, const ERL_NIF_TERM argv[]) {            \
    void *self;                                                                                    \
    return argc > 0 && enif_get_resource(env, argv[0], handle_type, &self)                         \
               ? name##_body(env, self, argv)                                                      \
               : enif_make_badarg(env);                                                            \
  }                                                                                                \
  static ERL_NIF_TERM name##_body(ErlNifEnv *env, const handle *self,                              \
                                  __attribute__((unused)) const ERL_NIF_TERM argv[])

// Defines a NIF that reads `manifest`: a page's version, or a resolver's current one.
#define LOOKUP(name)                                                                               \
  static ERL_NIF_TERM name##_lookup(ErlNifEnv *env, const assetmap_manifest *manifest,             \
                                    const handle *self, const ERL_NIF_TERM argv[]);                \
  NIF(name) { return with_manifest(env, self, argv, name##_lookup); }                              \
  static ERL_NIF_TERM name##_lookup(ErlNifEnv *env, const assetmap_manifest *manifest,             \
                                    __attribute__((unused)) const handle *self,                    \
                                    __attribute__((unused)) const ERL_NIF_TERM argv[])

// Declares `name` as the text of an argument.
#define TEXT(name, index)                                                                          \
  assetmap_str name;                                                                               \
  if (!get_text(env, argv[index], &name)) {                                                        \
    return enif_make_badarg(env);                                                                  \
  }

// Starts a NIF again on a dirty scheduler, if it is not on one.
#define MOVE_IF(is_slow, name, argc)                                                               \
  if ((is_slow) && enif_thread_type() == ERL_NIF_THR_NORMAL_SCHEDULER) {                           \
    return enif_schedule_nif(env, #name, ERL_NIF_DIRTY_JOB_CPU_BOUND, name##_nif, argc, argv);     \
  }

typedef ERL_NIF_TERM lookup(ErlNifEnv *, const assetmap_manifest *, const handle *,
                            const ERL_NIF_TERM[]);

static ERL_NIF_TERM with_manifest(ErlNifEnv *env, const handle *self, const ERL_NIF_TERM argv[],
                                  lookup *body) {
  if (self->page) {
    return body(env, assetmap_page_manifest(self->page), self, argv);
  }
  assetmap_manifest *manifest = NULL;
  assetmap_error *error = NULL;
  if (assetmap_resolver_peek(self->resolver, &manifest, &error)) {
    return outcome(env, error, argv[0]);
  }
  ERL_NIF_TERM result = body(env, manifest, self, argv);
  assetmap_manifest_free(manifest);
  return result;
}

static ERL_NIF_TERM open_nif(ErlNifEnv *env, int argc, const ERL_NIF_TERM argv[]) {
  (void)argc;
  TEXT(options, 1)
  unsigned count;
  assetmap_source *sources = get_sources(env, argv[0], &count);
  if (!sources) {
    return enif_make_badarg(env);
  }
  handle opened = {0};
  assetmap_error *error = NULL;
  assetmap_resolver_open_sources(sources, count, options, &opened.resolver, &error);
  enif_free(sources);
  return handle_outcome(env, error, opened);
}

// The whole of a usual lookup. Anything else gives 0, and takes the longer way.
NIF(try_url) {
  TEXT(name, 1)
  char buffer[512];
  size_t length = name.length > sizeof buffer
                      ? 0
                      : assetmap_resolver_try_url(self->resolver, name, buffer, sizeof buffer);
  return length ? text_term(env, (assetmap_str){buffer, length}) : enif_make_int(env, 0);
}

NIF(must_poll) {
  return boolean_term(env, self->resolver && !assetmap_resolver_idle_generation(self->resolver));
}

NIF(poll) {
  assetmap_strings *failures = NULL, *warnings = NULL;
  assetmap_error *error = NULL;
  assetmap_resolver_poll(self->resolver, &failures, &warnings, &error);
  ERL_NIF_TERM log =
      enif_make_tuple2(env, strings_term(env, failures), strings_term(env, warnings));
  assetmap_strings_free(failures);
  assetmap_strings_free(warnings);
  return outcome(env, error, log);
}

NIF(reload) {
  assetmap_error *error = NULL;
  assetmap_resolver_reload(self->resolver, &error);
  return outcome(env, error, argv[0]);
}

NIF(update) {
  TEXT(manifest, 1)
  assetmap_error *error = NULL;
  assetmap_resolver_update(self->resolver, manifest, &error);
  return outcome(env, error, argv[0]);
}

NIF(status) {
  assetmap_status *status = NULL;
  assetmap_error *error = NULL;
  assetmap_resolver_status(self->resolver, &status, &error);
  ERL_NIF_TERM term = status_term(env, status);
  assetmap_status_free(status);
  return outcome(env, error, term);
}

LOOKUP(generation) {
  return outcome(env, NULL, enif_make_uint64(env, assetmap_manifest_generation(manifest)));
}

// The length of a name's URL, 0 if it is unknown, or its own if that is too long to look up.
static size_t url_length(const assetmap_manifest *manifest, assetmap_str name) {
  if (name.length > LONGEST_QUICK_TEXT) {
    return name.length;
  }
  assetmap_asset *asset = NULL;
  assetmap_manifest_asset(manifest, name, &asset, NULL);
  size_t length = assetmap_asset_url(asset).length;
  assetmap_asset_free(asset);
  return length;
}

LOOKUP(url) {
  TEXT(name, 1)
  size_t length = url_length(manifest, name);
  MOVE_IF(length == 0 || length > LONGEST_QUICK_TEXT, url, 2)
  assetmap_string *url = NULL;
  assetmap_error *error = NULL;
  assetmap_manifest_url(manifest, name, &url, &error);
  return string_outcome(env, error, url);
}

LOOKUP(asset) {
  TEXT(name, 1)
  MOVE_IF(url_length(manifest, name) > LONGEST_QUICK_TEXT, asset, 2)
  assetmap_asset *asset = NULL;
  assetmap_error *error = NULL;
  assetmap_manifest_asset(manifest, name, &asset, &error);
  ERL_NIF_TERM term = asset_term(env, asset);
  assetmap_asset_free(asset);
  return outcome(env, error, term);
}

LOOKUP(entry) {
  TEXT(name, 1)
  assetmap_entry *entry = NULL;
  assetmap_error *error = NULL;
  assetmap_manifest_entry(manifest, name, &entry, &error);
  ERL_NIF_TERM term = entry_term(env, entry);
  assetmap_entry_free(entry);
  return outcome(env, error, term);
}

// Defines the body of a NIF that gives one of the manifest's lists.
#define STRINGS_FROM(function)                                                                     \
  assetmap_strings *strings = NULL;                                                                \
  assetmap_error *error = NULL;                                                                    \
  function(manifest, &strings, &error);                                                            \
  ERL_NIF_TERM term = strings_term(env, strings);                                                  \
  assetmap_strings_free(strings);                                                                  \
  return outcome(env, error, term)

LOOKUP(names) { STRINGS_FROM(assetmap_manifest_names); }

LOOKUP(entry_names) { STRINGS_FROM(assetmap_manifest_entry_names); }

LOOKUP(urls) { STRINGS_FROM(assetmap_manifest_urls); }

LOOKUP(versioned_urls) { STRINGS_FROM(assetmap_manifest_versioned_urls); }

LOOKUP(is_outdated) {
  TEXT(url, 1)
  return outcome(env, NULL, boolean_term(env, assetmap_manifest_is_outdated(manifest, url)));
}

LOOKUP(tags) {
  unsigned kind, name_count, attribute_count;
  assetmap_str *names = get_texts(env, argv[2], &name_count);
  assetmap_attribute *attributes = get_attributes(env, argv[3], &attribute_count);
  assetmap_string *html = NULL;
  assetmap_error *error = NULL;
  bool is_valid = names && attributes && enif_get_uint(env, argv[1], &kind);
  if (is_valid && self->page) {
    assetmap_page_tags(self->page, kind, names, name_count, attributes, attribute_count, &html,
                       &error);
  } else if (is_valid) {
    assetmap_manifest_tags(manifest, kind, names, name_count, attributes, attribute_count, &html,
                           &error);
  }
  enif_free(names);
  enif_free(attributes);
  return is_valid ? string_outcome(env, error, html) : enif_make_badarg(env);
}

LOOKUP(page) {
  TEXT(nonce, 1)
  assetmap_str host;
  if (!get_optional_text(env, argv[2], &host)) {
    return enif_make_badarg(env);
  }
  MOVE_IF(nonce.length + host.length > LONGEST_QUICK_TEXT, page, 4)
  handle begun = {0};
  assetmap_manifest *moved = NULL;
  assetmap_error *error = NULL;
  if (!host.data || !assetmap_manifest_with_asset_host(manifest, host, &moved, &error)) {
    bool is_whole = enif_is_identical(argv[3], boolean_term(env, true));
    (is_whole ? assetmap_page_new_whole : assetmap_page_new)(moved ? moved : manifest, nonce,
                                                             &begun.page, &error);
  }
  assetmap_manifest_free(moved);
  return handle_outcome(env, error, begun);
}

// A page on which each URL of the first list is replaced by its partner in the second.
LOOKUP(move_files) {
  unsigned count, to_count;
  assetmap_str *from = get_texts(env, argv[1], &count), *to = get_texts(env, argv[2], &to_count);
  bool is_valid = from && to && count == to_count;
  handle begun = {0};
  assetmap_manifest *moved = NULL;
  assetmap_error *error = NULL;
  if (is_valid && !assetmap_manifest_with_moved_files(manifest, from, to, count, &moved, &error)) {
    assetmap_page_new(moved, (assetmap_str){"", 0}, &begun.page, &error);
  }
  assetmap_manifest_free(moved);
  enif_free(from);
  enif_free(to);
  return is_valid ? handle_outcome(env, error, begun) : enif_make_badarg(env);
}

LOOKUP(version) { return outcome(env, NULL, text_term(env, assetmap_manifest_version(manifest))); }

// Defines the body of a NIF that passes its text to a function, and gives that one's string.
#define STRING_FROM(function, subject)                                                             \
  TEXT(text, 1)                                                                                    \
  assetmap_string *string = NULL;                                                                  \
  assetmap_error *error = NULL;                                                                    \
  function(subject, text, &string, &error);                                                        \
  return string_outcome(env, error, string)

LOOKUP(path) { STRING_FROM(assetmap_manifest_path, manifest); }

LOOKUP(content) { STRING_FROM(assetmap_manifest_content, manifest); }

NIF(mark) { STRING_FROM(assetmap_page_mark, self->page); }

NIF(finish) { STRING_FROM(assetmap_page_finish, self->page); }

NIF(require_entry) {
  TEXT(name, 1)
  assetmap_error *error = NULL;
  assetmap_page_require(self->page, name, &error);
  return outcome(env, error, argv[0]);
}

NIF(set_nonce) {
  TEXT(nonce, 1)
  assetmap_error *error = NULL;
  assetmap_page_set_nonce(self->page, nonce, &error);
  return outcome(env, error, argv[0]);
}

NIF(link_header) {
  ErlNifUInt64 budget = ASSETMAP_LINK_HEADER_BUDGET;
  if (!enif_is_atom(env, argv[1]) && !enif_get_uint64(env, argv[1], &budget)) {
    return enif_make_badarg(env);
  }
  assetmap_string *header = NULL;
  assetmap_error *error = NULL;
  assetmap_page_link_header(self->page, budget, &header, &error);
  return string_outcome(env, error, header);
}

NIF(claim) {
  TEXT(url, 1)
  bool is_new = false;
  assetmap_error *error = NULL;
  assetmap_page_claim(self->page, url, &is_new, &error);
  return outcome(env, error, boolean_term(env, is_new));
}

static int load(ErlNifEnv *env, void **data, ERL_NIF_TERM info) {
  (void)data, (void)info;
  handle_type = enif_open_resource_type(env, NULL, "assetmap", free_handle,
                                        ERL_NIF_RT_CREATE | ERL_NIF_RT_TAKEOVER, NULL);
  return !handle_type || !start_disposal();
}

static int upgrade(ErlNifEnv *env, void **data, void **old_data, ERL_NIF_TERM info) {
  (void)old_data;
  return load(env, data, info);
}

static ErlNifFunc functions[] = {
    {"open", 2, open_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"poll", 1, poll_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"reload", 1, reload_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"update", 2, update_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"status", 1, status_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"path", 2, path_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"content", 2, content_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"versioned_urls", 1, versioned_urls_nif, ERL_NIF_DIRTY_JOB_IO_BOUND},
    {"version", 1, version_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"mark", 2, mark_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"finish", 2, finish_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"names", 1, names_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"entry_names", 1, entry_names_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"urls", 1, urls_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"is_outdated", 2, is_outdated_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"move_files", 3, move_files_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"set_nonce", 2, set_nonce_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"entry", 2, entry_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"tags", 4, tags_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"require_entry", 2, require_entry_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"link_header", 2, link_header_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    // It waits for the page's lock, which one of the above can hold.
    {"claim", 2, claim_nif, ERL_NIF_DIRTY_JOB_CPU_BOUND},
    {"try_url", 2, try_url_nif, 0},
    {"must_poll", 1, must_poll_nif, 0},
    {"generation", 1, generation_nif, 0},
    {"url", 2, url_nif, 0},
    {"asset", 2, asset_nif, 0},
    {"page", 4, page_nif, 0},
};

ERL_NIF_INIT(Elixir.AssetMap.Nif, functions, load, NULL, upgrade, NULL)
