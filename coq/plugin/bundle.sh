#!/usr/bin/env bash
# Writes checker.ml: the extracted checker and the loader of certqe-verify, as modules of one file.
# Apart, their names would clash with those of Coq's own modules.
set -euo pipefail
cd "$(dirname "$0")"

rm -rf extracted
mkdir extracted
cp Extract.v ../program/{fault,input,load,natural,notation,ron,zarith}.ml extracted
cd extracted
"${COQBIN:-}coqc" -q -w -all -Q ../../theories Certqe Extract.v

{
    echo '[@@@warning "-a"]'
    echo 'open Stdlib (* Coq has an Option of its own. *)'
    for file in $(ocamlfind ocamldep -sort ./*.ml); do
        name=$(basename "$file" .ml)
        echo "module ${name^}"
        if [[ -e ${file}i ]]; then echo ': sig' && cat "${file}i" && echo 'end'; fi
        echo '= struct' && cat "$file" && echo 'end'
    done
} > bundle
cmp -s bundle ../checker.ml || cp bundle ../checker.ml
cd .. && rm -r extracted
