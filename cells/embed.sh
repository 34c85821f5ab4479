#!/bin/sh
# Prints the C source of WF_BUILTIN_CELLS for the XML files given.
set -eu
echo '#include "cells/cell.h"'
echo 'const wf_builtin_cell WF_BUILTIN_CELLS[] = {'
for file in "$@"; do
    printf '{"%s", (const char[]){\n' "$(basename "$file" .xml)"
    od -An -v -to1 "$file" | sed "s/ \([0-7]*\)/'\\\\\1',/g"
    echo '0}},'
done
echo '{0}};'
