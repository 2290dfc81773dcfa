# Each lesson of the course prints what the file beside it says. After a deliberate change:
#     for f in examples/course/*.elab; do build/elab run $f >${f%.elab}.txt; done
. tests/cli/lib.sh

for lesson in examples/course/*.elab; do
    prints "$(cat "${lesson%.elab}.txt")" elab run "$lesson"
done

finish
