#include "terms.h"

#include <string.h>

static ERL_NIF_TERM nil(ErlNifEnv *env) { return enif_make_atom(env, "nil"); }

ERL_NIF_TERM text_term(ErlNifEnv *env, assetmap_str text) {
  if (!text.data) {
    return nil(env);
  }
  ERL_NIF_TERM term;
  memcpy(enif_make_new_binary(env, text.length, &term), text.data, text.length);
  return term;
}

ERL_NIF_TERM boolean_term(ErlNifEnv *env, bool value) {
  return enif_make_atom(env, value ? "true" : "false");
}

ERL_NIF_TERM strings_term(ErlNifEnv *env, const assetmap_strings *strings) {
  ERL_NIF_TERM list = enif_make_list(env, 0);
  for (size_t index = assetmap_strings_count(strings); index > 0; index--) {
    list = enif_make_list_cell(env, text_term(env, assetmap_strings_get(strings, index - 1)), list);
  }
  return list;
}

ERL_NIF_TERM asset_term(ErlNifEnv *env, const assetmap_asset *asset) {
  if (!asset) {
    return nil(env);
  }
  return enif_make_tuple3(env, text_term(env, assetmap_asset_url(asset)),
                          text_term(env, assetmap_asset_integrity(asset)),
                          boolean_term(env, assetmap_asset_is_module(asset)));
}

static ERL_NIF_TERM assets_term(ErlNifEnv *env, const assetmap_entry *entry, uint32_t which) {
  ERL_NIF_TERM list = enif_make_list(env, 0);
  const assetmap_asset *asset;
  for (size_t index = 0; (asset = assetmap_entry_get(entry, which, index)); index++) {
    list = enif_make_list_cell(env, asset_term(env, asset), list);
  }
  enif_make_reverse_list(env, list, &list);
  return list;
}

ERL_NIF_TERM entry_term(ErlNifEnv *env, const assetmap_entry *entry) {
  return enif_make_tuple4(env, assets_term(env, entry, ASSETMAP_LIST_SCRIPTS),
                          assets_term(env, entry, ASSETMAP_LIST_STYLES),
                          assets_term(env, entry, ASSETMAP_LIST_PRELOADS),
                          boolean_term(env, assetmap_entry_is_inferred(entry)));
}

static ERL_NIF_TERM error_term(ErlNifEnv *env, const assetmap_error *error) {
  if (!error) {
    return nil(env);
  }
  return enif_make_tuple6(env, enif_make_uint(env, assetmap_error_code(error)),
                          text_term(env, assetmap_error_message(error)),
                          text_term(env, assetmap_error_path(error)),
                          enif_make_uint64(env, assetmap_error_line(error)),
                          enif_make_uint64(env, assetmap_error_column(error)),
                          strings_term(env, assetmap_error_suggestions(error)));
}

ERL_NIF_TERM status_term(ErlNifEnv *env, const assetmap_status *status) {
  return enif_make_tuple8(env, enif_make_uint64(env, assetmap_status_generation(status)),
                          text_term(env, assetmap_status_format(status)),
                          strings_term(env, assetmap_status_sources(status)),
                          enif_make_uint64(env, assetmap_status_loaded_at(status)),
                          error_term(env, assetmap_status_last_error(status)),
                          strings_term(env, assetmap_status_warnings(status)),
                          text_term(env, assetmap_status_reload(status)),
                          text_term(env, assetmap_status_dev_server(status)));
}

ERL_NIF_TERM outcome(ErlNifEnv *env, assetmap_error *error, ERL_NIF_TERM value) {
  ERL_NIF_TERM term = enif_make_tuple2(env, enif_make_atom(env, error ? "error" : "ok"),
                                       error ? error_term(env, error) : value);
  assetmap_error_free(error);
  return term;
}

ERL_NIF_TERM string_outcome(ErlNifEnv *env, assetmap_error *error, assetmap_string *string) {
  ERL_NIF_TERM text = text_term(env, assetmap_string_text(string));
  assetmap_string_free(string);
  return outcome(env, error, text);
}

bool get_text(ErlNifEnv *env, ERL_NIF_TERM term, assetmap_str *text) {
  ErlNifBinary binary;
  if (!enif_inspect_binary(env, term, &binary)) {
    return false;
  }
  *text = (assetmap_str){(const char *)binary.data, binary.size};
  return true;
}

bool get_optional_text(ErlNifEnv *env, ERL_NIF_TERM term, assetmap_str *text) {
  *text = (assetmap_str){0};
  if (enif_is_identical(term, nil(env))) {
    return true;
  }
  bool is_text = get_text(env, term, text);
  // An empty binary may have no data.
  text->data = text->data ? text->data : "";
  return is_text;
}

static bool get_text_item(ErlNifEnv *env, ERL_NIF_TERM term, void *item) {
  return get_text(env, term, item);
}

static bool get_attribute_item(ErlNifEnv *env, ERL_NIF_TERM term, void *item) {
  assetmap_attribute *attribute = item;
  const ERL_NIF_TERM *fields;
  int arity;
  return enif_get_tuple(env, term, &arity, &fields) && arity == 3 &&
         get_text(env, fields[0], &attribute->name) &&
         get_text(env, fields[1], &attribute->value) &&
         enif_get_uint(env, fields[2], &attribute->flags);
}

static bool get_source_item(ErlNifEnv *env, ERL_NIF_TERM term, void *item) {
  assetmap_source *source = item;
  const ERL_NIF_TERM *fields;
  int arity;
  return enif_get_tuple(env, term, &arity, &fields) && arity == 2 &&
         get_text(env, fields[0], &source->path) &&
         get_optional_text(env, fields[1], &source->base_url);
}

static void *get_list(ErlNifEnv *env, ERL_NIF_TERM list, unsigned *count, size_t item_size,
                      bool (*get_item)(ErlNifEnv *, ERL_NIF_TERM, void *)) {
  // One byte more, so that an empty list is not null.
  char *items = enif_get_list_length(env, list, count) ? enif_alloc(*count * item_size + 1) : NULL;
  ERL_NIF_TERM head;
  for (char *item = items; items && enif_get_list_cell(env, list, &head, &list);
       item += item_size) {
    if (!get_item(env, head, item)) {
      enif_free(items);
      return NULL;
    }
  }
  return items;
}

assetmap_str *get_texts(ErlNifEnv *env, ERL_NIF_TERM list, unsigned *count) {
  return get_list(env, list, count, sizeof(assetmap_str), get_text_item);
}

assetmap_attribute *get_attributes(ErlNifEnv *env, ERL_NIF_TERM list, unsigned *count) {
  return get_list(env, list, count, sizeof(assetmap_attribute), get_attribute_item);
}

assetmap_source *get_sources(ErlNifEnv *env, ERL_NIF_TERM list, unsigned *count) {
  return get_list(env, list, count, sizeof(assetmap_source), get_source_item);
}
