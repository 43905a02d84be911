#!/bin/sh
# Installs the Debian packages that are missing for some kinds of work, and says so first.
# Usage: need.sh [--list] PURPOSE...   (the purposes are in packaging/debian-packages.txt)
set -eu

table=$(dirname "$0")/../packaging/debian-packages.txt

packages() {
	for purpose; do
		grep "^$purpose: " "$table" | cut -d: -f2 | grep . || {
			echo "need.sh: $table has no purpose called $purpose" >&2
			exit 2
		}
	done
}

if [ "${1:-}" = --list ]; then
	shift
	packages "$@"
	exit
fi
wanted=$(packages "$@")

# Other systems have other names for the packages; docs/install.md lists them.
command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || exit 0

missing=
for package in $wanted; do
	dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Inklift needs these system packages, and will now install them with apt-get:$missing"
as_root=
if [ "$(id -u)" != 0 ]; then
	as_root=sudo
	command -v sudo >/dev/null || {
		echo "That takes root, and there is no sudo here. Ask an administrator to run: apt-get install$missing" >&2
		exit 1
	}
fi

apt_get() {
	$as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 "$@"
}

# One unreachable repository fails the update, though the others may hold all that we need.
apt_get update || echo "Some package lists could not be updated; trying with those at hand." >&2
# shellcheck disable=SC2086 # one word a package
apt_get install -y --no-install-recommends --no-remove $missing || {
	echo "The packages could not be installed. Mend what apt-get reports above, or install them yourself:$missing" >&2
	exit 1
}
