import sys

import assetmap

assets = assetmap.Resolver(sys.argv[1])
for _ in sys.stdin:
    assets.reload()
    print(assets.url("a.js"), assets.page().script_tags("a"), flush=True)
