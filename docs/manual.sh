#!/bin/sh
# Writes the manual page from the program's own help: manual.sh STEQ TEMPLATE
set -eu
steq=$1 template=$2

sed '/^@COMMANDS@$/,$d' "$template"
for command in $("$steq" --help | sed -n 's/^  \([a-z]\{1,\}\) .*/\1/p'); do
  "$steq" "$command" --help | sed -e 's/\\/\\e/g' -e '/^$/d' -e '/^Options:$/d' \
    -e 's/^Usage: \(.*\) \[options\]$/.SS "\1"/' \
    -e 's/^Example:$/.PP\nExample:\n.br/' \
    -e 's/^  \(steq .*\)/.B \1/' \
    -e 's/^  \(-.\{24\}\) \(.*\)/.TP\n.B \1\n\2/' -e 's/ *\n/\n/g' -e 's/-/\\-/g'
done
sed '1,/^@COMMANDS@$/d' "$template"
