#include "disposal.h"

#include <erl_nif.h>

typedef struct garbage {
  assetmap_resolver *resolver;
  assetmap_page *page;
  struct garbage *next;
} garbage;

static ErlNifMutex *lock;
static ErlNifCond *has_garbage;
static garbage *waiting;

static void *free_forever(void *unused) {
  for (;;) {
    enif_mutex_lock(lock);
    while (!waiting) {
      enif_cond_wait(has_garbage, lock);
    }
    garbage *taken = waiting;
    waiting = NULL;
    enif_mutex_unlock(lock);

    while (taken) {
      garbage *next = taken->next;
      assetmap_resolver_free(taken->resolver);
      assetmap_page_free(taken->page);
      enif_free(taken);
      taken = next;
    }
  }
  return unused;
}

// The library is never unloaded, so one thread serves every load of the module.
bool start_disposal(void) {
  static bool is_started;
  static ErlNifTid thread;
  if (!is_started) {
    lock = enif_mutex_create("assetmap");
    has_garbage = enif_cond_create("assetmap");
    is_started = lock && has_garbage &&
                 !enif_thread_create("assetmap free", &thread, free_forever, NULL, NULL);
  }
  return is_started;
}

void dispose(assetmap_resolver *resolver, assetmap_page *page) {
  garbage *item = enif_alloc(sizeof *item);
  if (!item) {
    assetmap_resolver_free(resolver);
    assetmap_page_free(page);
    return;
  }
  enif_mutex_lock(lock);
  *item = (garbage){resolver, page, waiting};
  waiting = item;
  enif_mutex_unlock(lock);
  enif_cond_signal(has_garbage);
}
