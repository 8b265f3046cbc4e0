// Frees handles on a thread of its own. The last one of a manifest version takes milliseconds,
// and the garbage collector calls for that on a normal scheduler.
#ifndef ASSETMAP_DISPOSAL_H
#define ASSETMAP_DISPOSAL_H

#include <assetmap.h>

bool start_disposal(void);
// Either may be null.
void dispose(assetmap_resolver *resolver, assetmap_page *page);

#endif
