# Netlists as files: encodings, includes, missing op-amps, and decks written for SPICE.
. tests/cli/lib.sh

# save NAME LINES
save() {
    mkdir -p "$(dirname "$scratch/$1")"
    netlist "$2" >"$scratch/$1"
}

# saved_as BYTES: printf's format for a file that holds a resistor of -1 microohm.
saved_as() {
    # shellcheck disable=SC2059
    printf "$1" >"$scratch/saved.circ"
    prints 'R1 1 0 -1u' elab list "$scratch/saved.circ"
}

saved_as '\357\273\277R1 1 0 -1\302\265\r\n'
saved_as '* \344\rR1 1 0 -1\265\r'
saved_as 'R1\240 1 0 \2261\265\n\032'
saved_as 'R1\302\2401\t0 \342\210\2221\316\274\316\251'
saved_as 'R1 1 0 -1\303\202\302\265'
saved_as '\377\376R\0001\000 \0001\000 \0000\000 \000\022\0421\000\265\000'
saved_as 'R\0001\000 \0001\000 \0000\000 \000-\0001\000\274\003\r\000\n\000'
saved_as '\000R\0001\000 \0001\000 \0000\000 \000-\0001\000u'
printf 'PK\003\004\000\000\000\000zip' >"$scratch/archive"
refuses 1 'binary data' elab list "$scratch/archive"
save amp.asc 'Version 4.1'
refuses 1 'View > SPICE Netlist' elab list "$scratch/amp.asc"

save 'my parts/stage.lib' '.subckt stage a|.include value.inc|.ends|R9 1 0 1|.end'
save 'my parts/value.inc' 'R1 a 0 2k'
save top.cir '|.lib my parts\stage.lib|X1 n stage'
prints 'X1.R1 n 0 2k' elab list "$scratch/top.cir"
save value.inc 'R1 a 0 3k'
save moved.cir '|.INC "C:\Users\me\VALUE.INC"'
prints 'R1 a 0 3k' elab list "$scratch/moved.cir"

save corners.lib '.lib slow|C1 a 0 2|.lib corners.lib both|.endl|.lib fast|C1 a 0 1|.endl|.lib both|L1 a 0 5|.endl'
save slow.cir "|.lib 'corners.lib' SLOW"
prints 'C1 a 0 2
L1 a 0 5' elab list "$scratch/slow.cir"
save typical.cir '|.lib corners.lib typical'
refuses 1 'has no section typical' elab list "$scratch/typical.cir"

save one.circ 'R1 1 0|.include ./two.circ'
save two.circ '.include one.circ'
refuses 1 'one.circ includes itself' elab list "$scratch/one.circ"
save vendor.mod '.subckt buffer in out|Q1 0 in out qq|.model qq pnp|.ends'
save mixed.circ 'X1 a b buffer|.include vendor.mod'
prints 'X1.Q1 a 0 b 100 pnp from_model' elab list "$scratch/mixed.circ"

save amp.cir '|XU1 a b c d e TL072'
prints 'O_XU1 a b e' elab list "$scratch/amp.cir" --opamp tl072
prints 'O_XU1 c b a' elab list "$scratch/amp.cir" --opamp TL072=out,in-,in+,vcc,vee
refuses 1 'names 3 pins' elab list "$scratch/amp.cir" --opamp TL072=in+,in-,out
refuses 2 'in+, in- and out once' elab list "$scratch/amp.cir" --opamp TL072=a,b,c,d,e
mentions 'no X card calls' elab list "$scratch/moved.cir" --opamp TL072

save deck.circ '.title Stage|.param R=1k r=2|V1 in 0 DC 5 AC 1|X1.R1 in $N R|W1 $N out|C1 out 0 1u*r ic=1|.tran 0 1m'
prints '* Stage
.param R=1k
.param r_1=2
* _N is node $N
V1 in 0 DC 5 AC 1
R.X1.R1 in _N {R}
V_W1 _N out 0
C1 out 0 {1e-6*r_1} ic=1
.tran 1u 1m uic
.end' elab list "$scratch/deck.circ" --to spice

# survives LINES: the deck for SPICE has the same transfer function.
survives() {
    save native.circ "V1 1 0 AC 1|R1 1 2 1k|R2 3 0 50|$1"
    elab list "$scratch/native.circ" --to spice >"$scratch/written.cir"
    prints "$(elab tf "$scratch/native.circ" V1 3 -n)" elab tf "$scratch/written.cir" V1 3 -n
}

survives 'O1 0 2 3|C1 2 3 1n'
survives 'O1 0 2 3 1e5/(1+s/10)|R3 2 3 10k'
survives 'N1 2 0 3 0 100+b^3|.param b=-3'
survives 'Z1 2 3 5+1m*s|Y1 3 0 1/(2+s^2)|Y2 2 0 3'
survives 'C1 2 0 1u|H1 3 0 C1 7*s|F1 2 0 R2 2'
survives 'L1 2 0 1|L2 3 4 4|L3 4 0 9|K1 L1 L2 L3 0.5'
survives 'X1 2 0 3 0 gyrator r=100|X2 3 0 srlc r=1 l=2 c=3|R3 2 0 2*R2'
save bare.circ 'V1 1 0|R1 1 0'
mentions 'needs a .param for R1' elab list "$scratch/bare.circ" --to spice
save delay.circ 'E1 1 0 2 0 exp(-s)'
refuses 1 'not rational in s' elab list "$scratch/delay.circ" --to spice

# reads_as LINE CARDS: the first element of a SPICE deck with these cards.
reads_as() {
    save deck.cir "|$2"
    prints "$1" elab list "$scratch/deck.cir"
}

reads_as 'R1 a 0 1k' 'R1 a Ground 1k|.PREPROCESS REPLACEGROUND TRUE'
reads_as 'R1 a Ground 1k' 'R1 a Ground 1k|.preprocess replaceground false'
reads_as 'V1 a 0 AC 1' 'V1 a 0 "" AC 1'
reads_as 'V1 a 0 AC 2 90' 'V1 a 0 AC 2 ACPHASE 90'
reads_as 'V1 a 0 AC 2 90' 'simulator lang=spice|V1 a 0 ac=2,90'
reads_as 'C1 a 0 10u' 'C1 a 0 10uF/25V'
reads_as 'R1 a 0 10k' 'R1 a 0 10k 1% 0.25W'
reads_as 'R1 a 0 400' 'R1 a 0 {10k/25}'
save comma.cir '|V1 a 0 AC 1,5'
refuses 1 'decimal comma' elab list "$scratch/comma.cir"
save vendor.cir '|.lib parts.lib|Q1 c b 0 BC547'
refuses 1 "beside the deck, or add that card, such as '.model BC547 NPN(BF=100)'" \
    elab list "$scratch/vendor.cir"

# The same words mean something else in another scope.
save scopes.cir '|.param r=1|.subckt s a r=2|R1 a 0 {r}|R2 a 0 {2*r}|.ends|R3 n 0 {2*r}|X1 n s r=3|X2 n s'
prints "$(netlist '.param r=1|R3 n 0 2*r|X1.R1 n 0 3|X1.R2 n 0 6|X2.R1 n 0 2|X2.R2 n 0 4')" \
    elab list "$scratch/scopes.cir"

finish
