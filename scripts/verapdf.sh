#!/bin/sh
# Installs one release of veraPDF from conda-forge into the user's cache, unless it is
# there, and prints the path of its program. Debian has no package of it.
# Usage: verapdf.sh VERSION
set -eu

prefix=${XDG_CACHE_HOME:-$HOME/.cache}/inklift/verapdf-$1
if [ ! -f "$prefix/complete" ]; then
	command -v micromamba >/dev/null || {
		echo "verapdf.sh: veraPDF is installed with micromamba, which is missing. Install that, or set INKLIFT_VERAPDF to the path of a veraPDF of your own." >&2
		exit 1
	}
	echo "Installing veraPDF $1 into $prefix." >&2
	rm -rf "$prefix"
	micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "verapdf=$1" >&2
	# It is to use the Java that came with it.
	# shellcheck disable=SC2016 # for the script that is written
	printf '#!/bin/sh\nhere=$(dirname "$0")\nJAVA_HOME=$here/lib/jvm exec "$here/bin/verapdf" "$@"\n' >"$prefix/verapdf"
	chmod +x "$prefix/verapdf"
	: >"$prefix/complete"
fi
echo "$prefix/verapdf"
