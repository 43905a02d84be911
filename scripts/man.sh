#!/bin/sh
# Prints a program's manual page, made from its own help so that the two cannot differ.
# Usage: man.sh PROGRAM SUMMARY
set -eu

program=$1
name=$(basename "$program")

section() {
	printf '.SH %s\n.nf\n' "$1"
	shift
	text=$("$program" "$@" --help 2>&1)
	printf '%s\n' "$text" | fold -s -w 120 | sed 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'
	echo .fi
}

printf '.TH %s 1 "" "%s"\n.SH NAME\n%s \\- %s\n' "$name" "$("$program" --version)" "$name" "$2"
section DESCRIPTION
for command in $("$program" --help 2>&1 | sed -n '/^Available Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' | grep -vxE 'help|completion'); do
	section "$(echo "$command" | tr '[:lower:]' '[:upper:]')" "$command"
done
printf '.SH SEE ALSO\nThe manual is in share/doc/inklift/docs under the installation prefix, and in the Help menu of the window.\n'
