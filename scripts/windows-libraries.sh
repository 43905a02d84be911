#!/bin/sh
# Builds the static C libraries of packaging/windows/libraries.txt, unless the user's cache
# has them, and prints their folder. Its name changes with that table and with the patches.
set -eu
cd "$(dirname "$0")/.."

table=$(grep -v '^#' packaging/windows/libraries.txt)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/inklift
prefix=$cache/windows-$(echo "$table" | cat - packaging/windows/patches/* | sha256sum | cut -c1-12)
target=x86_64-w64-mingw32

fail() {
	echo "windows-libraries.sh: $*" >&2
	exit 1
}

# Runs an apt program on package lists of our own, which leaves the machine's as they are.
private_apt() {
	program=$1
	shift
	"$program" -q -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=- \
		-o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/lists" -o APT::Sandbox::User="$(id -un)" "$@"
}

# A release moves from suite to suite as it ages, so all three are read.
read_source_lists() {
	# shellcheck disable=SC2016 # apt expands this
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
	[ -n "$mirror" ] || fail "apt knows no Debian mirror. Run 'apt-get update', or put the upstream archives in $cache/sources, each named by its SHA-256."
	for suite in stable testing unstable; do
		echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main"
	done >"$work/sources.list"
	mkdir -p "$work/lists/partial"
	private_apt apt-get update || echo "Some source lists could not be read; trying with the others."
}

# download PACKAGE SHA256 FILE takes the archive from whichever of Debian's revisions has it.
download() {
	[ -d "$work/lists" ] || read_source_lists
	found=$(private_apt apt-cache showsrc --only-source "$1" | awk -v sum="$2" '$1 == "Version:" { v = $2 } $1 == sum { print v, $3; exit }')
	[ -n "$found" ] || fail "Debian no longer has the pinned release of $1. Pin a newer one in packaging/windows/libraries.txt."
	(cd "$work" && private_apt apt-get source --only-source --download-only --tar-only "$1=${found% *}")
	mv "$work/${found#* }" "$3"
}

build() {
	package=$1 release=$2 sum=$3 licences=$4 folder=$5
	shift 5
	archive=$cache/sources/$sum source=$work/$package
	[ -f "$archive" ] || download "$package" "$sum" "$archive"
	echo "$sum  $archive" | sha256sum --check --quiet || fail "the archive of $package has the wrong checksum. Delete $archive and try again."

	echo "Building $package $release for Windows."
	mkdir "$source"
	tar -xf "$archive" -C "$source" --strip-components=1 --no-same-owner
	patch=$PWD/packaging/windows/patches/$package.patch
	[ ! -f "$patch" ] || patch -d "$source" -p1 --fuzz=0 --batch --forward -i "$patch" || fail "$patch does not fit $package $release."
	{
		cmake -S "$source/$folder" -B "$source.build" -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=AMD64 \
			-DCMAKE_C_COMPILER=$target-gcc -DCMAKE_CXX_COMPILER=$target-g++ -DCMAKE_RC_COMPILER=$target-windres \
			-DCMAKE_FIND_ROOT_PATH="$prefix;/usr/$target" -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY \
			-DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY \
			-DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG -ffile-prefix-map=$work/=" -DBUILD_SHARED_LIBS=OFF \
			-DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib "$@" &&
			cmake --build "$source.build" --parallel "$(nproc)" --target install
	} >"$work/log" 2>&1 || {
		cat "$work/log"
		fail "$package did not build."
	}
	mkdir -p "$prefix/licences"
	(cd "$source" && echo "$licences" | tr , ' ' | xargs cat) >"$prefix/licences/$package $release"
}

build_all() {
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	rm -rf "$prefix"
	mkdir -p "$cache/sources"
	echo "$table" | while read -r line; do
		# shellcheck disable=SC2086 # one word a column
		build $line </dev/null
	done
	# cgo cannot ask pkg-config for a static link, which needs these libraries too.
	sed -i '/^Requires/d; s/^Libs:.*/& -ljpeg -lzstd -llzma -lz/' "$prefix/lib/pkgconfig/libtiff-4.pc"
	: >"$prefix/complete"
}

scripts/need.sh windows >&2
mkdir -p "$cache"
exec 9>"$prefix.lock"
flock 9
[ -f "$prefix/complete" ] || build_all >&2
echo "$prefix"
