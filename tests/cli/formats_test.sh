# The formats, through the binary: exported C is compiled and run, and text is read back.
. tests/cli/lib.sh

# runs FORMULA CALL VALUE: with the formula exported, the C expression CALL prints as VALUE.
runs() {
    elab calc --format c -- "$1" >"$scratch/result.c"
    printf '#include <stdio.h>\n#include "result.c"\nint main(void) { printf("%%.6g", %s); }\n' \
        "$2" >"$scratch/main.c"
    succeeds ${CC:-cc} -o "$scratch/main" "$scratch/main.c" -lm
    prints "$3" "$scratch/main"
}

runs '1/3 + int/2 + I^3' 'result(2, 1)' 8.83333
runs '2^70*x + abs(x - 3)/pi' 'result(0)' 0.95493
runs 'u(t - 1)*(1 - exp(-1e6*(t - 1))) + delta(t)' 'result(0)' 0
runs 'u(t - 1)*(1 - exp(-1e6*(t - 1))) + delta(t)' 'result(1.000001)' 0.632121

transfer=$(elab tf examples/bandpass.circ 1 4 | sed 's/.* = //')
prints 0 elab calc "cancel($transfer + C1*R2*s/((C1*R1*s + 1)*(C2*R2*s + 1)))"

mentions 'D = C1*L1*s^2 + C1*R1*s + 1' elab analyze examples/rlc.circ
mentions 'nodes.3,C1*R1*Vin*s/D' elab analyze examples/rlc.circ --format csv
netlist 'V1 1 0|R1 1 a_b%|R2 a_b% 0' >"$scratch/odd.circ"
mentions '\text{v(a\_b\%)} &=' elab analyze "$scratch/odd.circ" --format latex
refuses 2 'CSV is for tables' elab tf examples/rlc.circ 1 3 --format csv
refuses 2 'Touchstone' elab tf examples/rlc.circ 1 3 --format touchstone

finish
