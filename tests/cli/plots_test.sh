. tests/cli/lib.sh

lowpass='examples/rc_lowpass.circ'
loop='6/(s*(s+1)*(s+5))'

# What is marked.
mentions '−3 dB at 1.125 kHz' elab plot bode examples/sallen_key.circ Vin out
mentions 'peak 60 dB at 1 rad/s' elab plot bode '1/(s^2 + s/1000 + 1)'
mentions '−3 dB at 1.618 rad/s' elab plot bode '(s^2 + 1)/(s^2 + s + 1)'
mentions '−3 dB at 1.00005 rad/s' elab plot bode 's/(s^2 + s/10000 + 1)'
# An amplifier that leaks at high frequency still has its corners at the ends of its midband.
mentions '−3 dB at 1 Mrad/s' elab plot bode '100*s*(1 - s/1e9)/((s + 1)*(1 + s/1e6))'
mentions '−3 dB at 159.2 mHz' elab plot bode '1/(s + 1)' --unit hz
mentions 'gain margin 13.98 dB at 2.236 rad/s' elab plot bode "$loop"
mentions 'the closed loop is unstable' elab plot nyquist '60/(s*(s+1)*(s+5))'
mentions 'stable for 0 &lt; K &lt; 30' elab plot locus '1/(s*(s+1)*(s+5))'
mentions 'K = 1.128' elab plot locus '1/(s*(s+1)*(s+5))' --radius 2
mentions 'overshoot 44.43 %' elab plot step '4/(s^2 + s + 4)'
mentions '−1 (×2)' elab plot poles '1/(s + 1)^2'
mentions 'logarithmic' elab plot poles '1/((s + 1)*(s + 1e12))'
mentions 'no poles and no zeros' elab plot poles 5
mentions 'also holds an impulse' elab plot impulse 's/(s + 1)'
mentions 'is zero at all these frequencies' elab plot bode 0

# Several curves.
mentions 'R1 = 2 kΩ' elab plot bode examples/rlc_step.circ V1 out --step R1=20,2k
mentions 'v(mid)/V1' elab plot step examples/rlc_step.circ V1 out mid
mentions 'zeta = 0.7' elab plot step '1/(s^2 + 2*zeta*s + 1)' --step zeta=0.2,0.7
mentions 'Current (mA)' elab plot transient examples/rlc_step.circ out 'i(L1)'
mentions '>input<' elab plot response '1/(s + 1)' --input 'sin(3*t)'

# The data.
prints 'curve,frequency,re,im,magnitude_db,phase_deg
1/s,1,0,-0.15915494309189535,-15.9635973671623,-90' elab plot bode 1/s --freq 1 --format csv
prints 'curve,re,im,multiplicity
poles,-1,0,2
zeros,3,0,1' elab plot poles '(s - 3)/(s + 1)^2' --format csv
elab plot step '1/(s + 1)' --until 1 -o "$scratch/step.csv"
mentions 'output,1,0.6321205588' cat "$scratch/step.csv"
mentions 'input,1,1' cat "$scratch/step.csv"

# A Touchstone file gives the plot of the circuit that it was made from.
elab ports examples/wilkinson.circ 1 2 3 --sweep 0.5g:1.5g:11 --linear -o "$scratch/divider.s3p"
for source in "$scratch/divider.s3p" 'examples/wilkinson.circ 1 2 3 --freq 1g'; do
    mentions ',-3.0102999' elab plot sparams $source --entry 21 --format csv
    mentions '>S33<' elab plot smith $source
done

# Where the data is exactly zero, the curve drops out of the frame.
printf '# Hz S RI R 50\n1 0.5 0\n2 0 0\n3 0.5 0\n' >"$scratch/match.s1p"
elab plot sparams "$scratch/match.s1p" >"$scratch/match.svg"
prints 3 grep -c 'stroke="#0072b2"' "$scratch/match.svg"

# The other back ends.
mentions '└' elab plot bode "$loop" --format text
mentions '\begin{tikzpicture}' elab plot bode "$loop" --format latex

# Names stay text.
netlist 'V1 in 0 AC 1|R1 in </svg>&% 1k|C1 </svg>&% 0 1u' >"$scratch/odd.circ"
mentions 'v(&lt;/svg&gt;&amp;%)' elab plot bode "$scratch/odd.circ" V1 '</svg>&%'
mentions '\&\%' elab plot bode "$scratch/odd.circ" V1 '</svg>&%' --format latex
mentions "'-1/s," elab plot bode --freq 1 --format csv -- -1/s

# In a script, a netlist lies beside the script.
cp $lowpass "$scratch/beside.circ"
printf '%s\n' 'p = plot(bode, "beside.circ", "in", "out")' "export(p, \"$scratch/p.tex\")" p >"$scratch/p.elab"
mentions '<svg' elab run "$scratch/p.elab"
mentions 'tikzpicture' cat "$scratch/p.tex"

# The pictures in the docs are current. The points along a curve are left out of the comparison, as
# which of them are kept hangs on the last bit of the C library's logarithms.
outline() {
    sed 's/\(<path d="M[^L]*\)L[^"]*L/\1L/' "$1"
}
mkdir "$scratch/images"
succeeds sh docs/images/plots.sh "$scratch/images"
for picture in "$scratch"/images/*.svg; do
    if [ "$(outline "$picture")" = "$(outline "docs/images/${picture##*/}")" ]; then pass; else
        flunk "docs/images/${picture##*/} is out of date: run sh docs/images/plots.sh docs/images"
    fi
done

# Dense ringing starts from rest: the first stroke of the curve is level.
elab plot impulse '1/(s^2 + 1e-4*s + 1)' -o "$scratch/ring.svg"
succeeds grep -q '<path d="M[0-9.]*[ ,]\([0-9.]*\) *L *[0-9.]*[ ,]\1 *L' "$scratch/ring.svg"

refuses 1 'a has no value; use --set a=VALUE' elab plot bode '1/(s + a)'
refuses 1 'real coefficients' elab plot nyquist '1/(s + 1 - j)'
refuses 1 'constant' elab plot locus 5
refuses 1 'delay' elab plot locus 'exp(-s)/s'
refuses 1 'limit' elab plot bode '1/(s + a)' --step a=1:2:100
refuses 1 'missing.circ' elab plot bode missing.circ 1 2
refuses 2 'IN and OUT' elab plot bode $lowpass
refuses 2 'does not apply' elab plot poles 1/s --sweep 1:10
refuses 2 'not as .png' elab plot bode 1/s -o "$scratch/plot.png"
refuses 2 'from 1 to 3' elab plot smith "$scratch/divider.s3p" --entry 41

finish
