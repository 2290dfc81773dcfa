. tests/cli/lib.sh

# data COMMAND...: its Touchstone file without the head, to nine digits.
data() {
    "$@" --format touchstone >"$scratch/data" || return
    awk '!/^[!#]/ { for (i = 1; i <= NF; i++) printf("%.9g%s", $i, i < NF ? " " : "\n") }' "$scratch/data"
}

# entries COMMAND...: its matrix of formulas, row by row, on one line; numbers as decimals.
entries() {
    "$@" --format csv >"$scratch/entries" || return
    awk -F, '{
        for (i = 1; i <= NF; i++) {
            cell = $i
            if (cell ~ /^[-()0-9.\/]+$/) {
                gsub(/[()]/, "", cell)
                cell = split(cell, part, "/") == 2 ? sprintf("%.4g", part[1] / part[2]) : cell
            }
            printf("%s%s", i > 1 ? "," : NR > 1 ? ";" : "", cell)
        }
    }' "$scratch/entries"
}

# Every kind, for a two-port that is neither symmetric nor reciprocal: Y = [3 -1; 4 2].
amp=$scratch/amp.circ
netlist 'R1 1 0 1/2|R2 1 2 1|R3 2 0 1|G1 2 0 1 0 5' >"$amp"
prints '3,-1;4,2' entries elab ports "$amp" 1 2 -n --param y
prints '0.2,0.1;-0.4,0.3' entries elab ports "$amp" 1 2 -n --param z
prints '-0.5,-0.25;-2.5,-0.75' entries elab ports "$amp" 1 2 -n --param abcd
prints '0.3333,0.3333;1.333,3.333' entries elab ports "$amp" 1 2 -n --param h
prints '5,-0.5;-2,0.5' entries elab ports "$amp" 1 2 -n --param g
prints '-0.625,0.125;-0.5,-0.5' entries elab ports "$amp" 1 2 -n --param s --z0 1
prints '0.75,1.25;-1,-2' entries elab ports "$amp" 1 2 -n --param t --z0 1
prints '3,-1;4,2' entries elab ports "$amp" --nodal -n

# Touchstone: the order of a two-port, normalisation, notations and line wrapping.
prints '7 -0.625 0 -0.5 0 0.125 0 -0.5 0' data elab ports "$amp" 1 2 --z0 1 --freq 7
prints '7 0.625 180 0.5 180 0.125 0 0.5 180' data elab ports "$amp" 1 2 --z0 1 --freq 7 --notation ma
prints '7 0.1 0 -0.2 0 0.05 0 0.15 0' data elab ports "$amp" 1 2 --z0 2 --freq 7 --param z
prints '7 0.166666667 0 1.33333333 0 0.333333333 0 6.66666667 0' data elab ports "$amp" 1 2 --z0 2 --freq 7 --param h
netlist 'R1 1 0 50' | prints '1 -400 0' data elab ports - 1 --freq 1 --notation db
netlist 'R1 1 0 50|R2 2 0 50|R3 3 0 50|R4 4 0 50|R5 5 0 150' >"$scratch/five.circ"
succeeds elab ports "$scratch/five.circ" --nodal --param s --freq 1 -o "$scratch/five.s5p"
prints '9 2 8 2 8 2 8 2 8 2' sh -c "awk '!/^[!#]/ { print NF }' '$scratch/five.s5p' | xargs"
prints "$(cat "$scratch/five.s5p")" elab ports "$scratch/five.s5p" --format touchstone
refuses 2 'promises 3 ports' elab ports "$amp" 1 2 --freq 1 -o "$scratch/wrong.s3p"
refuses 2 'not ABCD' data elab ports "$amp" 1 2 --freq 1 --param abcd
refuses 2 'one real reference' data elab ports "$amp" 1 2 --freq 1 --z0 50,75
refuses 2 'must rise' data elab ports "$amp" 1 2 --freq 2,1

# Conversion of a file gives what the circuit gives.
succeeds elab ports examples/lc_lowpass.cir --notation db -o "$scratch/filter.s2p"
for options in '--param y' '--param z' '--param h' '--param g' '--z0 75'; do
    prints "$(data elab ports examples/lc_lowpass.cir $options 2>/dev/null | sed -n 3p | cut -d' ' -f1,5)" \
        sh -c "elab ports '$scratch/filter.s2p' $options --format touchstone |
            awk 'NR == 5 { printf(\"%.9g %.9g\", \$1, \$5) }'"
done

# file NAME 'LINE|LINE' writes a file.
file() {
    netlist "$2" >"$scratch/$1"
}
file plain.s1p '! defaults: GHz, S, MA, 50|#|1 0.5 90 ! comment|2.5 1 -180'
prints '1e+09 0 0.5
2.5e+09 -1 0' data elab ports "$scratch/plain.s1p"
mentions 'Y matrix does not exist at 2.5 GHz; Z and S do' elab ports "$scratch/plain.s1p" --param y
file z.s1p '#r 25 ri z khz|+1E0 3 0'
prints '1000 0.5 0' data elab ports "$scratch/z.s1p" --param s
prints '1000 0.2 0' data elab ports "$scratch/z.s1p" --param s --z0 50
file noisy.s2p '# Hz S RI|2 1 2 3 4 5 6 7 8|1 0.7 0.6 69 0.38'
prints '2 1 2 3 4 5 6 7 8' data elab ports "$scratch/noisy.s2p"
mentions 'noisy.s2p:3: the noise' elab ports "$scratch/noisy.s2p"
file bad.s2p '# Hz S RI|1 1 2 3 4 5 6 7 8|2 1 2 3 4 5 6'
refuses 1 'bad.s2p:3: a frequency of a 2-port has 9 numbers, but this one has 7' elab ports "$scratch/bad.s2p"
for fault in "# Hz|1 1k 0=2: '1k' is not a number" '1 0 0=1: an option line' '[Version] 2.0=Touchstone 2' \
    "# Hz Q=1: 'Q'" '# R 0|1 0 0=positive' '#|2 0 0|1 0 0=3: the frequencies must rise' '#=no data' \
    '# H|1 0 0=two ports' '# DB|1 1e9 0=too large'; do
    file bad.s1p "${fault%%=*}"
    refuses 1 "${fault#*=}" elab ports "$scratch/bad.s1p"
done
refuses 2 'for netlists' elab ports "$scratch/z.s1p" --freq 1

# S exists where Y or Z does not.
netlist 'R1 1 2' | prints 'R1/(R1 + 100),100/(R1 + 100);100/(R1 + 100),R1/(R1 + 100)' entries elab ports - 1 2
netlist 'R1 1 2' | refuses 1 'Z matrix of these ports does not exist; Y, S' elab ports - 1 2 --param z
netlist 'R1 1 2 3' | refuses 1 'Z matrix does not exist at 1 kHz; Y, S' elab ports - 1 2 --param z --freq 1k
netlist 'N1 1 0 a b 2' | prints '1 0.6 0 0.8 0 0.8 0 -0.6 0' data elab ports - 1 a,b --freq 1
netlist 'N1 1 0 a b k' | prints 'k,0;0,1/k' entries elab ports - 1 a,b --param abcd
netlist 'C1 1 m 1p|C2 m 2 1p' | prints '0 1 0 0 0 0 0 1 0' data elab ports - 1 2 --freq 0
netlist 'T1 1 0 2 0 z0=75 td=1n' >"$scratch/line.circ"
prints '500000000 0 0 -1 0 -1 0 0 0' data elab ports "$scratch/line.circ" 1 2 --freq 500meg
prints '250000000 0 0 0 -1.5 0 -1.5 0 0' data elab ports "$scratch/line.circ" 1 2 --freq 250meg,500meg --param z
mentions 'does not exist at 500 MHz' elab ports "$scratch/line.circ" 1 2 --freq 250meg,500meg --param y
prints '2e+09 -0.5 0 -0.5 0 0.5 0 -0.5 0
-0.5 0 -0.5 0 -0.5 0 0.5 0
0.5 0 -0.5 0 -0.5 0 -0.5 0
-0.5 0 0.5 0 -0.5 0 -0.5 0' data elab ports examples/branch_line.circ 1 2 3 4 --freq 2g

# Reference impedances: a quarter-wave transformer, and a conjugate match.
netlist 'T1 1 0 2 0 z0=100 td=1n' |
    mentions '250000000,0,0,0,-' elab ports - 1 2 --z0 50,200 --freq 250meg --format csv
netlist 'W1 1 2' | prints '0.6,0.8;0.8,-0.6' entries elab ports - 1 2 --z0 50,200
netlist 'Z1 1 0 30-40*j' | prints 0 entries elab ports - 1 -n --z0 30+40*j
netlist 'Z1 1 0 30-40*j' | mentions '1,0,0,inf,1' elab ports - 1 --z0 30+40*j --freq 1 --format csv
refuses 1 'positive real part' elab ports "$amp" 1 2 --z0 50*j
refuses 2 'needs a number' elab ports "$amp" 1 2 --z0 Z --freq 1
refuses 2 'each of the 2 ports' elab ports "$amp" 1 2 --z0 1,2,3

# Figures. With Y above, K = (2 g11 g22 - Re(y12 y21)) / |y12 y21| = 4, and mu = 39/(17 + 4).
mentions '1 4.0824 4.33333 6.0206 3 4 1.85714' \
    sh -c "elab ports '$amp' 1 2 --z0 1 --freq 1 | tr -s ' '"

mentions 'nan  nan' elab ports examples/lc_lowpass.cir --freq 1t

# Stubs at an eighth and a quarter of a wave, and RLC circuits at and off resonance.
netlist 'X1 1 0 open_stub z0=50 td=1n' | prints '125000000 0 -1
250000000 -1 0' data elab ports - 1 --freq 125meg,250meg
netlist 'X1 1 0 short_stub z0=50 f=250meg deg=90' | prints '125000000 0 1
250000000 1 0' data elab ports - 1 --freq 125meg,250meg
netlist 'X1 1 0 short_stub z0=Z td=T' | prints 'Z*(1 - exp(-2*T*s))/(1 + exp(-2*T*s))' entries elab ports - 1 --param z
netlist 'X1 1 0 srlc r=2 l=1 c=1' | prints '0.318309886 2 1.5' data elab ports - 1 --param z --z0 1 --freq 1/pi
netlist 'X1 1 0 prlc r=2 l=1 c=1' | prints '0.318309886 0.5 1.5' data elab ports - 1 --param y --z0 1 --freq 1/pi

# Where ports come from, and what becomes of sources.
file deck.cir 'deck|V2 b 0 portnum 2 z0 200|V1 a 0 ac 1 portnum 1 z0 50|R1 a b 0|.end'
prints '0.6,0.8;0.8,-0.6' entries elab ports "$scratch/deck.cir" -n
prints 200 entries elab ports "$scratch/deck.cir" a -n --param z
file cards.cir 'deck|P1 a 0 port=1|P2 b 0 port=2 z0=200|R1 a b 0|.end'
prints '0.6,0.8;0.8,-0.6' entries elab ports "$scratch/cards.cir" -n
netlist 'V1 a 0 AC 1 portnum=1|V2 b 0 0 portnum=2 z0=75|R1 a m 10|R2 m 0 100|R3 m b 5' >"$scratch/tee.circ"
prints 'v(b)/V1 = 75/188' elab tf "$scratch/tee.circ" V1 b -n
for edit in list clean simplify ac-eq; do
    elab $edit "$scratch/tee.circ" | prints '110,100;100,105' entries elab ports - -n --param z
done
elab short "$scratch/tee.circ" R_ser_V1 | prints 'v(a)/V1 = 1' elab tf - V1 a
printf '\377\376#\000\n\0001\000 \0001\000 \0000\000' >"$scratch/wide.s1p"
prints '1e+09 1 0' data elab ports "$scratch/wide.s1p"
refuses 1 'is a Touchstone file' elab ac "$scratch/wide.s1p" 1 2
netlist 'V1 1 0 AC 1|R1 1 2|V2 2 0 9' | prints R1 entries elab ports - 1 --param z
refuses 2 'name the ports' elab ports "$amp"
refuses 2 'for two ports' elab ports "$amp" 1 --param h
refuses 1 'same node' elab ports "$amp" 1,1
netlist 'R1 1 2 1|V1 2 0|V2 2 0' | refuses 1 'V1' elab ports - 1

finish
