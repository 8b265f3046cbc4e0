// Conversions between Erlang terms and libassetmap's types.
#ifndef ASSETMAP_TERMS_H
#define ASSETMAP_TERMS_H

#include <assetmap.h>
#include <erl_nif.h>

// A binary, or nil.
ERL_NIF_TERM text_term(ErlNifEnv *env, assetmap_str text);
ERL_NIF_TERM boolean_term(ErlNifEnv *env, bool value);
ERL_NIF_TERM strings_term(ErlNifEnv *env, const assetmap_strings *strings);
// {url, integrity, module}, or nil.
ERL_NIF_TERM asset_term(ErlNifEnv *env, const assetmap_asset *asset);
// {scripts, styles, preloads, inferred}
ERL_NIF_TERM entry_term(ErlNifEnv *env, const assetmap_entry *entry);
ERL_NIF_TERM status_term(ErlNifEnv *env, const assetmap_status *status);

// {:error, {code, message, path, line, column, suggestions}} after freeing the error, or else
// {:ok, value}.
ERL_NIF_TERM outcome(ErlNifEnv *env, assetmap_error *error, ERL_NIF_TERM value);
// The same for a string, which is freed.
ERL_NIF_TERM string_outcome(ErlNifEnv *env, assetmap_error *error, assetmap_string *string);

// These borrow from the term. Each list is null for a term of the wrong shape, and is otherwise
// released with enif_free.
bool get_text(ErlNifEnv *env, ERL_NIF_TERM term, assetmap_str *text);
// A binary, or nil.
bool get_optional_text(ErlNifEnv *env, ERL_NIF_TERM term, assetmap_str *text);
assetmap_str *get_texts(ErlNifEnv *env, ERL_NIF_TERM list, unsigned *count);
// From a list of {name, value, flags}.
assetmap_attribute *get_attributes(ErlNifEnv *env, ERL_NIF_TERM list, unsigned *count);
// From a list of {path, base_url}.
assetmap_source *get_sources(ErlNifEnv *env, ERL_NIF_TERM list, unsigned *count);

#endif
