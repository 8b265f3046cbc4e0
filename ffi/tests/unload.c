// A host unloads the library, whose path is the argument, after freeing a watcher.
#undef NDEBUG
#include <assert.h>
#include <assetmap.h>
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#define LOADED(library, name) ((__typeof__(&name))dlsym(library, #name))

static assetmap_str str(const char *text) { return (assetmap_str){text, strlen(text)}; }

int main(int count, char **arguments) {
  assert(count == 2);
  for (int round = 0; round < 20; round++) {
    void *library = dlopen(arguments[1], RTLD_NOW);
    assetmap_str source = str("public"), options = str("{\"reload\": \"watch\"}");
    assetmap_resolver *resolver;
    assert(library);
    assert(!LOADED(library, assetmap_resolver_open)(&source, 1, options, &resolver, NULL));
    LOADED(library, assetmap_resolver_free)(resolver);
    assert(!dlclose(library));
    // Its code must stay mapped for a thread that is still finishing a reload.
    assert(dlopen(arguments[1], RTLD_NOW | RTLD_NOLOAD) == library && !dlclose(library));
  }
  puts("1 passed, 0 failed");
}
