# size, approx, sensitivity and noise.
. tests/cli/lib.sh

# on NETLIST COMMAND ARGUMENT...
on() {
    lines=$1 command=$2 && shift 2
    netlist "$lines" | elab "$command" - "$@"
}

# shows COMMAND... checks that each line of standard input is in what one run prints.
shows() {
    capture "$@" </dev/null
    while IFS= read -r line; do
        if grep -qF -- "$line" "$scratch.out" "$scratch.err"; then pass; else report "$*
  wanted a mention of: $line"; fi
    done
}

ua741=examples/ua741_small_signal.circ
sallen_key=examples/sallen_key.circ
rc='V1 1 0 AC|R1 1 2 1k tol=1%|C1 2 0 1u tol=5%'
divider='V1 1 0 AC|R1 1 2 1k tol=1%|R2 2 0 3k tol=5%'

# size
mentions 'terms in the denominator: 51216177681611968' elab size $ua741 V1 24
shows on 'V1 1 0 AC|R1 1 2|C1 2 0|R2 2 3|C2 3 0' size V1 3 <<'END'
terms in the denominator: 5
      1  0          3
END
mentions 'terms in the denominator: 3' on 'V1 1 0 AC|R1 1 2 R|C1 2 0 C|R2 2 3 R|C2 3 0 C' size V1 3
mentions 'terms in the numerator: 0' on 'V1 1 0 AC|R1 1 0|R2 2 0' size V1 2

# approx
shows elab approx $ua741 V1 24 --band 1k:100k <<'END'
v(24)/V1 = Gm1*Gm3/(Cc*(Gm1 + Gm3)*s)
error: 9.15% from 1 kHz to 100 kHz, worst at 1 kHz
taken as matched: Gm2 = Gm1, Gm4 = Gm3, Gm6 = Gm5
END
shows elab approx examples/two_stage_mos.circ V1 out --band 1:1meg <<'END'
DC gain = Gm1*Gm6*Ro2*Ro4*Ro6*Ro7/((Ro2 + Ro4)*(Ro6 + Ro7))
gain-bandwidth = Gm1/(2*pi*Cc)
pole 1 = -(Ro2 + Ro4)*(Ro6 + Ro7)/(Cc*Gm6*Ro2*Ro4*Ro6*Ro7)
END
mentions 'pole 1 = -1/(R_C*(C_L + C_mu_Q2))' \
    elab approx examples/cascode.circ V_i out --band 1k:10meg --model hf
# Leaving out C1 costs exactly w*R1*C1 at the top of the band.
shows on "$rc" approx V1 2 --band 0:10 <<'END'
v(2)/V1 = 1
error: 6.29% from 0 Hz to 10 Hz, worst at 10 Hz
END
mentions 'v(2)/V1 = 1/(C1*R1*s + 1)' on "$rc" approx V1 2 --band 0:10 --error 0.06
# A weakly coupled resonator shows only within a ten-thousandth of its frequency.
trap_circuit='V1 1 0 AC|R1 1 2 1|R2 2 0 1|L1 2 3 1|C1 3 4 1n|R3 4 0 1'
mentions 'L1' eval "on '$trap_circuit' approx V1 2 --band 1:1meg | head -1"
# R5 hardly moves either arm of the bridge, but is all of the difference.
mentions 'R5' eval "on 'V1 1 0 AC|R1 1 2 1|R2 2 0 1|R3 1 3 1|R4 3 0 1|R5 3 0 1meg' approx V1 'v(2,3)' --band 1:2 | head -1"
mentions 'v(2)/V1 = 1/(C*R*s + 1)' \
    on '.param R=1k|V1 1 0 AC|R1 1 2 R|C1 2 0 C|R2 2 0 1000*R' approx V1 2 --set C=1u --band 1:1k
mentions 'gain taken as infinite: O1' \
    on 'V1 1 0 AC|R1 1 2 1k|R2 2 3 10k|O1 0 2 3 1e5' approx V1 3 --band 1:1k
mentions 'pole 1 (a pair) = ' elab approx $sallen_key in out
refuses 1 'R1 has none' on 'V1 1 0 AC|R1 1 2|C1 2 0 1u' approx V1 2
refuses 1 'is zero at these values' on 'V1 1 0 AC|R1 1 2 1|R2 2 0 1|R3 1 3 1|R4 3 0 1' approx V1 'v(2,3)'
refuses 1 'no error can be measured' \
    on 'V1 1 0 AC|R1 1 2 1|C1 2 0 1e200|R2 2 3 1|C2 3 0 1e200' approx V1 3 --band 1:10
refuses 2 'takes a fraction' on "$rc" approx V1 2 --error 10

stage='V1 1 0 AC|Rs 1 b|Rpi b e|Gm c e b e|Ro c e|RE e 0|RC c 0|CL c 0'
shows on "$stage" approx V1 c --assume 'Gm*Ro >> 1, Gm*Rpi >> 1, Ro >> RC + RE, Rs << Rpi' <<'END'
v(c)/V1 = -Gm*RC/((Gm*RE + 1)*(CL*RC*s + 1))
error: not measured
END
mentions 'error: 33.4%' on "$divider" approx V1 2 --assume 'R2 >> R1'
refuses 1 'contradict' on "$stage" approx V1 c --assume 'Rs >> RC >> Rs'
refuses 1 'no symbol of the circuit' on "$stage" approx V1 c --assume 'Rx >> RC'
refuses 1 'the larger side must be a product' on "$stage" approx V1 c --assume 'Rs + RE >> RC'
refuses 2 "takes 'A >> B'" on "$stage" approx V1 c --assume 'Rs > RC'

# sensitivity
shows on "$divider" sensitivity 1 2 <<'END'
R1 = -R1/(R1 + R2)
worst case = 0.06*R1/(R1 + R2)
END
mentions 'R1 = -1/3' on 'V1 1 0 AC|R1 1 2 R|R2 2 0 2*R' sensitivity 1 2
mentions 'R1 = -0.25' on "$divider" sensitivity V1 'i(R1)' --freq 1
mentions 'R1 = 0' on 'V1 1 0 AC|R1 1 2 1|R2 2 3 1|R3 3 0 1' sensitivity 2 3 --freq 1
shows on "$rc" sensitivity 1 2 --of pole --numeric <<'END'
pole = -1000
 6 %
root sum square ≈ 5.09902 %
END
shows on "$rc" sensitivity 1 2 --freq '500/pi' <<'END'
R1 = -0.5 - 0.5*j
worst case ≈ 1.71887 deg
END
mentions 'R1 = (R2 - R1)/(2*(R1 + R2))' elab sensitivity $sallen_key in out --of q
mentions 'C2 = -1/2' elab sensitivity $sallen_key in out --of w0
mentions 'C1 = -0.5 - 0.5*j' elab sensitivity $sallen_key in out --of pole --numeric
mentions 'C1 = C2*(R1 + R2)/(2*sqrt(' elab sensitivity $sallen_key in out --of pole
mentions 'Q = 0.5' elab sensitivity $sallen_key in out --of q --numeric --set C1=10n
refuses 1 'repeated' elab sensitivity $sallen_key in out --of pole --numeric --set C1=10n
# The poles of this Butterworth filter scale with all three of its reactances together.
butterworth='V1 1 0 AC|R1 1 2 1|C1 2 0 1|L1 2 3 2|C2 3 0 1|R2 3 0 1'
shows on "$butterworth" sensitivity V1 3 --of w0 --numeric <<'END'
L1 = -0.5
C1 = -0.25
END
mentions 'R1 = 0.5' on "$butterworth" sensitivity V1 3 --of q --numeric
mentions 'Rpi18 ≈ -0.799112' elab sensitivity $ua741 V1 24 --of pole --numeric
refuses 1 'no closed form' on "$butterworth" sensitivity V1 3 --of pole
refuses 1 'at most 1' on "$rc" sensitivity 1 2 --of pole --nth 2
refuses 1 'no second-order section' on "$rc" sensitivity 1 2 --of q

# noise
shows on "$rc" noise 2 V1 <<'END'
density at the input = 4*k_B*R1*T
total = k_B*T/C1
END
mentions 'total = k_B*T/C2' on 'R1 1 0|C1 1 0|R2 1 2|C2 2 0|R3 2 0' noise 2
mentions 'total = k_B*T/L1' on 'R1 1 0|L1 1 2|C1 2 0' noise 'i(L1)'
mentions 'density = 4*k_B*T/(R1 + R2)' on 'R1 1 0|R2 1 0' noise 'i(R1)'
mentions 'density = 4*F1^2*k_B*R3^2*T/(R1 + R2)' on 'R1 1 0|R2 1 0|F1 2 0 R1|R3 2 0' noise 2 --noiseless R3
mentions 'the integral diverges' on "$divider" noise 2
mentions 'a pole that does not decay' on 'R1 1 0|C1 1 0|G1 0 1 1 0 2/R1' noise 1
mentions 'total ≈ 4.14402e-15' on "$rc" noise 2 --band 0:1e12
mentions 'total ≈ 1.38065e-15' on "$rc" noise 2 --band 0:1e12 --temperature 100
# A Q of 30,000 holds k_B*T/C like any other.
mentions 'total ≈ 4.14402e-15' on 'R1 1 0 1meg|L1 1 0 1m|C1 1 0 1u' noise 1 --band 1:1g
refuses 1 'diverges' on 'R1 1 0 1|G1 2 0 1 0 1|L1 2 0 1m|C1 2 0 1u' noise 2 --band 1:1meg
refuses 1 'ground' on 'R1 1 0 1|R2 2 3 1' noise 2 --freq 1
refuses 1 'needs the symbol T' on 'R1 1 0|C1 1 0 T/R1' noise 1
refuses 1 'no source of noise' on "$rc" noise 2 --noiseless C1

# These values are also those of ngspice's .noise.
shows on 'V1 in 0 AC 1|R1 in out 1k|R2 out 0 3k|R3 out a 2k|R4 a 0 500' noise out V1 --freq 1k <<'END'
3.09243e-9
5.36021e-9
END
shows on 'V1 in 0 AC 1|R1 in m 1k|R2 m out 100k|C1 m out 100p|R3 p 0 990|O1 p m out 1e5' \
    noise out V1 --freq 1k --band 10:100k <<'END'
5.76917e-7
5.78636e-9
rms ≈ 8.67114e-5 V
END
mentions '1.57684e-8' on 'V1 in 0 DC 2 AC 1|VDD d 0 10|RD d out 3k|M1 in out 0 2m vth=1' noise out --freq 1k

# A transistor has the same noise before and after hybrid-pi, and none of it is in r_pi or r_o.
mentions '7.61329e-7' elab noise examples/common_emitter.circ out --freq 1k
mentions '7.61329e-7' eval 'elab hybrid-pi examples/common_emitter.circ | elab noise - out --freq 1k'
prints 0 eval "elab noise examples/common_emitter.circ out --freq 1k | awk '/R_pi|R_o/ { n++ } END { print n + 0 }'"
# Without a drain current, the channel is a resistor of 500 ohm.
mentions '8.28804e-18' on 'VG g 0 DC 2|I1 0 d DC 1p|M1 g d 0 2m vth=1' noise d --freq 1k
# 2*q*I*r^2, for 1 mA and 26 ohm.
mentions '2.16614e-19' on 'I1 0 a DC 1m|D1 a 0 ron=26' noise a --freq 1k

finish
