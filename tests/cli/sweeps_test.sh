. tests/cli/lib.sh

# columns LIST COMMAND...: those columns of its CSV, to nine digits, on one line.
columns() {
    list=$1 && shift
    "$@" --format csv >"$scratch/table" || return
    sed 1d "$scratch/table" | cut -d, -f"$list" | tr ',' '\n' |
        awk '{ printf("%s%s", NR > 1 ? " " : "", $0 ~ /[0-9]/ ? sprintf("%.9g", $0) : $0) }'
}

# picked PATTERN COMMAND...: the lines of its output that match, with single spaces.
picked() {
    pattern=$1 && shift
    "$@" | tr -s ' ' | sed 's/^ //' | grep -E "$pattern"
}

rc=$scratch/rc.circ
netlist 'V1 1 0 AC 1|R1 1 2 1k|C1 2 0 1u' >"$rc"
corner='1000/(2*pi)'

# The response, its forms, and the frequencies.
prints '0.5 -0.5 0.707106781 -3.01029996 -45 0.0005' columns 2-7 elab ac "$rc" V1 2 --freq "$corner"
prints '0 -1000 0' columns 2,3,7 elab ac "$rc" 'i(C1)' 2 --freq "$corner"
prints '1 10 100 1000' columns 1 elab ac "$rc" V1 2 --sweep 1:1k:4
prints '1 334 667 1000' columns 1 elab ac "$rc" V1 2 --sweep 1:1k:4 --linear
prints '0 500 1000' columns 1 elab ac "$rc" V1 2 --sweep 0:1kHz:3
prints '5 2000000 7' columns 1 elab ac "$rc" V1 2 --freq 5,2MHz --freq 7
netlist 'deck|V1 1 0 AC 1|R1 1 0 1|.ac oct 1 3 25|.end' >"$scratch/octaves.cir"
prints '3 6 12 24' columns 1 elab ac "$scratch/octaves.cir" V1 1
mentions 'from 10 Hz to 10 kHz' elab ac "$rc" V1 2
awk -f tests/bench/circuit.awk ladder 100 values >"$scratch/ladder.circ"
mentions 'from 1 Hz to' elab ac "$scratch/ladder.circ" V1 101
refuses 2 'LOW < HIGH' elab ac "$rc" V1 2 --sweep 5:1
refuses 2 'not both' elab ac "$rc" V1 2 --sweep 1:5 --freq 1
refuses 2 'negative' elab ac "$rc" V1 2 --freq=-1
refuses 2 'real numbers' elab ac "$rc" V1 2 --freq x
refuses 2 'limit' elab ac "$rc" V1 2 --sweep 1:2:1e9
refuses 2 'limit' elab ac "$rc" V1 2 --freq 1e308
refuses 2 'whole number' elab ac "$rc" V1 2 --freq 1 --jobs 0

# Stepping.
prints '1000 0.5 2000 0.2 3000 0.1' columns 1,3 elab ac "$rc" V1 2 --freq "$corner" --step R1=1k:3k:3
prints '1e-06 0.5 3e-06 0.1' columns 1,3 elab ac "$rc" V1 2 --freq "$corner" --step C1=1u,3u
refuses 1 'R9' elab ac "$rc" V1 2 --freq 1 --step R9=1,2
refuses 2 'NAME=' elab ac "$rc" V1 2 --freq 1 --step R1

# The phase follows a line through whole turns, however far apart the points are.
netlist 'V1 1 0 AC 1|T1 1 0 2 0 z0=50 td=1n|R1 2 0 50' >"$scratch/line.circ"
prints '-90 1e-09 -180 1e-09 -1890 1e-09' columns 6,7 elab ac "$scratch/line.circ" V1 2 --freq 250meg,500meg,5.25g

# The same bytes for any number of threads.
awk -f tests/bench/circuit.awk rcgrid 12 values >"$scratch/grid.circ"
alone=$(elab ac "$scratch/grid.circ" V1 144 --sweep 1:1e12:150 --format csv --jobs 1 | cksum)
prints "$alone" sh -c "elab ac '$scratch/grid.circ' V1 144 --sweep 1:1e12:150 --format csv --jobs 3 | cksum"

# Widely spread values.
netlist 'V1 1 0 AC 1|R1 1 2 1e12|R2 2 3 1e-15|R3 3 0 1e12|C1 3 0 1e-15' >"$scratch/spread.circ"
prints '0.5 0 0.0005 0.25 -0.25 0.00025' columns 2,3,7 elab ac "$scratch/spread.circ" V1 3 --freq '0,1000/pi'
# A small current is summed with a huge one that circles through R2.
netlist 'V1 1 0 AC 1|L1 1 3 1m|R1 3 0 1meg|R2 3 4 1g|G1 4 3 1 0 1e11' >"$scratch/circling.circ"
prints '1e-09 1e-09' columns 7 elab ac "$scratch/circling.circ" V1 3 --freq 1,2

# What has no answer.
netlist 'I1 0 1 AC 1|L1 1 0 1|C1 1 0 1' >"$scratch/tank.circ"
refuses 1 'singular at 0.159154943 Hz' elab ac "$scratch/tank.circ" I1 1 --freq '1/(2*pi)'
mentions 'singular at 0.159154943 Hz' elab ac "$scratch/tank.circ" I1 1 --freq '1,1/(2*pi)'
mentions 'relative error' elab ac "$scratch/tank.circ" I1 1 --freq 0.15915494309
mentions 'zero at 0 Hz' elab ac "$scratch/tank.circ" I1 1 --freq 0
refuses 1 'input is zero at 0 Hz' elab ac "$scratch/tank.circ" 1 'i(L1)' --freq 0
refuses 1 'singular' elab phasors "$scratch/tank.circ" --omega 1
refuses 1 'singular' elab phasors "$scratch/tank.circ" --omega 1 --keep I1
netlist 'V1 1 0 AC 1|C1 1 2 1u|C2 2 0 1u' | refuses 1 'C1 and C2 join node 2' elab ac - V1 2 --freq 0
netlist 'V1 1 0 AC 1|R1 1 0 1|R2 4 5 3' | refuses 1 'floating' elab ac - V1 1 --freq 1,2
netlist 'V1 1 0 AC 1|R1 1 2|C1 2 0 1u' | refuses 1 'R1 has no value' elab ac - V1 2

# Phasors: 10 V at 30 degrees across 3 + 4j ohms.
load=$scratch/load.circ
netlist 'V1 1 0 AC 10 30|R1 1 2 3|L1 2 0 4m' >"$load"
prints 'L1 8 66.8699 2 -23.1301 0 8
R1 6 -23.1301 2 -23.1301 6 0
V1 10 30 2 156.87 -6 -8' picked '^[LRV]1' elab phasors "$load" --omega 1000
prints 'V1 10 30 2 156.87 -12 -16' picked '^V1' elab phasors "$load" --freq 500/pi --rms
netlist 'V1 1 0 SIN(1 2 50 0 0 30)|R1 1 0 1' | prints '1 2 -60 1 -1.73205' picked '^1 ' elab phasors -
netlist 'V1 1 0 {3*cos(5*t) + 4*sin(5*t)}|R1 1 0 1' | prints '1 5 -53.1301 3 -4' picked '^1 ' elab phasors -
netlist 'V1 1 0 SIN(0 1 50)|V2 2 1 SIN(0 1 60)|R1 2 0 1' >"$scratch/two.circ"
refuses 2 'several frequencies' elab phasors "$scratch/two.circ"
mentions 'V2 is off' elab phasors "$scratch/two.circ" --freq 50
netlist 'V1 1 0 5|R1 1 0 1' | mentions 'taken as the amplitude' elab phasors - --freq 1
netlist 'V1 1 0 5|V2 2 0 9|R1 1 2 1' | refuses 1 'no source has an AC value' elab phasors - --freq 1
refuses 2 'give the frequency' elab phasors "$load"
refuses 2 'must be real' elab phasors "$load" --omega 2*j
netlist 'V1 1 0 AC|R1 1 2|C1 2 0' |
    prints 'v(2) = V1/(1 + j*C1*R1*w)' picked '^v\(2\)' elab phasors - --omega w
netlist 'V1 1 0 AC|L1 1 0' | prints 'power(L1) = j*V1^2/(2*L1*w)' picked '^power\(L1' elab phasors - --omega w
netlist 'V1 1 0 AC 1|L1 1 2 1|L2 1 2 1|R1 2 0 1' | mentions 'not determine i(L1) or i(L2)' elab phasors - --freq 0

mentions 'frequency,1000' elab phasors examples/rc_lowpass.circ --freq 1k --format csv

finish
