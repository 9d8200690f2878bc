#!/bin/sh
# Runs an installed Maven of 3.8.7 or newer, or else fetches the release named in .mvn/wrapper.
set -eu
root=$(cd "$(dirname "$0")" && pwd)

if command -v mvn >/dev/null 2>&1 && mvn --batch-mode --version 2>/dev/null | awk '
  match($0, /Apache Maven [0-9.]+/) {
    split(substr($0, RSTART + 13, RLENGTH - 13), part, ".")
    recent = part[1] * 1000000 + part[2] * 1000 + part[3] >= 3008007
  }
  END { exit !recent }'; then
  exec mvn "$@"
fi

url=$(sed -n 's/^distributionUrl=//p' "$root/.mvn/wrapper/maven-wrapper.properties")
home=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/$(basename "$url" -bin.tar.gz)

fetch() {
  if command -v curl >/dev/null 2>&1; then curl -fsSL -o "$2" "$1"; else wget -q -O "$2" "$1"; fi ||
    { echo "mvnw: cannot download $1; install Maven 3.8.7 or newer instead" >&2; exit 1; }
}

if [ ! -x "$home/bin/mvn" ]; then
  mkdir -p "$(dirname "$home")"
  scratch=$(mktemp -d "$home.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  fetch "$url" "$scratch/maven.tar.gz"
  fetch "$url.sha512" "$scratch/expected"
  actual=$({ sha512sum || shasum -a 512; } <"$scratch/maven.tar.gz" 2>/dev/null | cut -c1-128)
  [ "$actual" = "$(cut -c1-128 "$scratch/expected")" ] ||
    { echo "mvnw: the checksum of $url does not match" >&2; exit 1; }
  mkdir "$scratch/maven"
  tar -xzf "$scratch/maven.tar.gz" -C "$scratch/maven" --strip-components=1
  mv "$scratch/maven" "$home"
  rm -rf "$scratch"
fi
exec "$home/bin/mvn" "$@"
