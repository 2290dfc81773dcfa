# Each lesson of the course prints what the file beside it says.
. tests/cli/lib.sh

for lesson in examples/course/*.elab; do
    prints "$(cat "${lesson%.elab}.txt")" elab run "$lesson"
done

finish
