# shellcheck shell=bash
# Sourced by each example's run script, which `make example-<name>` calls after building.
cd "$(dirname "$0")" || exit
ROOT=$(cd ../.. && pwd)
export PORT=${PORT:-8000}
export PUBLIC_DIR=${PUBLIC_DIR:-$ROOT/examples/frontend/dist/${BUILD:-manifest-plugin}}
echo "Serving http://127.0.0.1:$PORT/ with the assets in $PUBLIC_DIR" >&2
