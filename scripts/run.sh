#!/bin/sh
# Opens the sample page in the window or, with no display, cleans it to a file.
set -eu
cd "$(dirname "$0")/.."

case $(uname) in
Darwin | MINGW* | MSYS*) ;; # these always have one
*)
	if [ -z "${DISPLAY:-}" ]; then
		cleaned=dist/sample-clean.png
		echo "There is no display to open a window on, so the command line will clean the sample page instead."
		mkdir -p dist
		bin/inklift-cli binarize assets/sample.png -o "$cleaned" --overwrite
		echo "Compare assets/sample.png with $cleaned."
		exit
	fi
	;;
esac
exec bin/inklift --sample
