#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the image. It installs Node and the packed timps from the zip.
set -euo pipefail
umask 022
root=${AUTOGRADER:-/autograder}

install_node() {
  local site=https://nodejs.org/dist/latest-v22.x processor line
  processor=$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
  apt-get update -q
  apt-get install -qy ca-certificates curl
  line=$(curl -fsSL "$site/SHASUMS256.txt" | grep "linux-$processor.tar.gz$")
  cd "$(mktemp -d)"
  curl -fsSLO "$site/${line##* }"
  sha256sum --check <<<"$line"
  tar -xzf "${line##* }" -C /usr/local --strip-components=1 --no-same-owner
  hash -r
}

tarballs=("$root"/source/timps-*.tgz)
if [[ ${#tarballs[@]} != 1 || ! -f ${tarballs[0]} ]]; then
  echo "The zip must hold one timps-VERSION.tgz, made by npm pack." >&2
  exit 1
fi
node -e 'process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)' 2>/dev/null || install_node
npm install --global --prefix "$root/timps" --no-audit --no-fund "${tarballs[0]}"
"$root/timps/bin/timps" lab list
