#!/bin/sh
# Runs a command with PYTHON set to a Python that has pandas and pyarrow. Unless it is set already, this installs them
# from conda-forge, once, with micromamba.
set -eu

if [ -z "${PYTHON:-}" ]; then
  prefix=$(cd "$(dirname "$0")/.." && pwd)/node_modules/.cache/pandas
  if [ ! -x "$prefix/bin/python" ]; then
    micromamba create --yes --quiet --prefix "$prefix" --channel conda-forge "pandas=3" pyarrow
  fi
  export PYTHON="$prefix/bin/python"
fi
exec "$@"
