# Stability, feedback and transmute from the command line. docs/control.md has the plain cases.
. tests/cli/lib.sh

# Routh: imaginary roots that an epsilon would hide, repeated ones, and symbols.
mentions '"imaginary_axis": 2' elab routh 's^6 + s^5 + 3*s^4 + 3*s^3 + 3*s^2 + 2*s + 1' --format json
mentions 'verdict: marginally stable' elab routh '(s^2 + 1)*(s + 1)'
mentions 'verdict: unstable' elab routh '(s^2 + 1)^2*(s + 1)'
mentions 'verdict: marginally stable' elab routh 's^3 + 0.1*s^2 + 0.3*s + 0.03'
mentions 'verdict: marginally stable' elab routh 's^3 + sqrt(2)*s^2 + pi*s + pi*sqrt(2)'
mentions 'verdict: depends on the symbols' elab routh 's^2 + a*s + 1'
mentions 'verdict: not stable' elab routh 's^3 + a*s + 1'
mentions 'verdict: stable' elab routh examples/sallen_key.circ in out
awk -f tests/bench/circuit.awk ladder 7 values >"$scratch/ladder"
refuses 1 'put in values with --numeric' elab routh "$scratch/ladder" V1 8 --names
mentions 'verdict: stable' elab routh "$scratch/ladder" V1 8 --numeric
mentions 'a is taken as positive' elab routh 'a*s^2 + b*s + c'
mentions 'the factor s - 1 cancels' elab routh '(s - 1)/(s^2 - 1)'
mentions 'auxiliary polynomial' elab routh 's^4 + 1' --steps
refuses 1 'not all real' elab routh 's^2 + j*s + 1'
refuses 1 'exp(-s)' elab routh 's + exp(-s)'
refuses 1 'is in z' elab routh 'z^2 - 1/2'

mentions 'stable for: K >= 0' elab critical 'K*s^2 + s + 1'
mentions 'stable for: every K' elab critical 'K^2*s^2 + s + 1'
mentions 'stable for: K = 0' elab critical '1 + s - K^2*s^2'
mentions 'stable for: K < 0, or K > 0' elab critical 's^2 + K^2*s + 1'
mentions 'stable for: -2 < K < 1' elab critical 'K*(1 - s)/(s + 2)'
mentions 'stable for: K > 0' elab critical 's + 1/K'
mentions 'stable for: no K' elab critical 's^3 + s + K'
mentions 'stable for: 0 < K < 6' elab critical '1/(s*(s + 1)*(s + 2))'
mentions '"high_frequencies": [1.414213562373' elab critical '1/(s*(s + 1)*(s + 2))' --format json
mentions 'stable for: 0 < K < 6' elab critical '1 + K/(s*(s + 1)*(s + 2)) = 0'
refuses 1 'no symbol K' elab critical 's^2 + k*s + a'
mentions 'a*b - K > 0' elab critical 's^3 + a*s^2 + b*s + K'
refuses 1 'cannot take the delay' elab critical 'exp(-s)/s'
refuses 1 'sqrt(K)' elab critical 's + sqrt(K)'
netlist 'V1 in 0|R1 in a 1|R2 a b 1|C1 a out 1|C2 b 0 1|E1 out 0 b 0 2' |
    mentions 'stable for: E1 < 3' elab critical - in out --gain E1

mentions 'break-in' elab breakaway 'K*(s + 3)/(s*(s + 1))'
prints 'points: none' elab breakaway '1/(s + 1)'
refuses 1 'a has no value' elab breakaway '1/(s*(s + a))'

mentions 'no error settles' elab errors '100/(s*(s + 1)*(s + 2))'
mentions 'no error settles' elab errors '2*exp(-s)/s'
mentions 'ramp error = 2/K' elab errors 'K/(s*(s + 1)*(s + 2))'
mentions 'step error = 1/3' elab errors '2/(s + 1)'

mentions 'damping ratio = 5' elab damp examples/rlc.circ 1 3 --numeric
mentions 'damping ratio = zeta' elab damp 'w^2/(s^2 + 2*zeta*w*s + w^2)'
mentions 'damping ratio = -1/2' elab damp 's^2 - s + 1'
mentions 'depends on the values' elab damp '1/((s + a)*(s^2 + b*s + c))'
refuses 1 'no poles' elab damp 5

mentions '"gain_margin_db": null' elab margins '1/(s*(s + 1))' --format json
mentions 'gain margin = 0 dB' elab margins '6/(s*(s + 1)*(s + 2))'
mentions 'the margins are positive, but the closed loop is unstable' elab margins '0.5/(s - 1)'
refuses 1 'K has no value' elab margins 'K/s'
refuses 1 'is negative' elab margins 'exp(s)/s'

prints '1/(s - 1)' elab feedback '1/s' --positive
prints '1/(s + 3)' elab feedback '1/s' --through h --set h=3
refuses 1 'cannot be closed' elab feedback 1 --positive

# reads FROM TEXT FORMULA: the text is that system.
reads() {
    prints "$3" elab transmute "$2" --from "$1" --to sd --form expanded
}
reads tf '[1 -2], [1 3 2]' '(s - 2)/(s^2 + 3*s + 2)'
reads tf 'tf([1 - 2], [1, 3]);' '-1/(s + 3)'
reads tf 'den = [R*C 1]; num = 1' '1/(C*R*s + 1)'
reads tf '[2]/[1 0]' '2/s'
reads zp 'zpk([], [-1+2i -1-2i], 5)' '5/(s^2 + 2*s + 5)'
reads ss "w = 3, A = [[0, 1], [-2, -w]], B = [0 1]', C = [1 0]" '1/(s^2 + 3*s + 2)'
reads ss "$(elab transmute examples/rlc.circ 1 3 --to ss)" 'C1*R1*s/(C1*L1*s^2 + C1*R1*s + 1)'
reads ce 's^2 = -4' '1/(s^2 + 4)'
reads de "y'' + 3y' + 2y = 2u' + u" '(2*s + 1)/(s^2 + 3*s + 2)'
reads de 'd^2y/dt^2 + 3 dy/dt = x' '1/(s^2 + 3*s)'
reads de "m*x''(t) + k*x(t) = f(t)" '1/(m*s^2 + k)'
reads de "y^(4) + 2(y' + y) = u" '1/(s^4 + 2*s + 2)'
reads de 'diff(y, t) = -1k*y + u(t)' '1/(s + 1000)'
reads de "y' = exp(-t)*u(t)" '1/(s^2 + s)'
prints 't' elab transmute "y' = u(t)" --from de --to td
prints '1/(s + 2)' elab calc 'transmute([[1], [1, 2]], from=tf, to=sd)'
prints '1/(s^2 + 2)' elab calc 'transmute([[0, 1; -2, 0], [0; 1], [1, 0], 0], from=ss, to=sd)'
prints 'cos(2*t)' elab transmute "y'' + 4y = 0, y(0) = 1" --from de --to td
prints "y' + 2*y = t, y(0) = 5" elab transmute "t - 2y = y'" --from de --to de --initial 5
prints 'num = [1], den = [1, 3]' elab transmute '[1], [1 a]' --from tf --to tf --set a=3
prints 's^2 + 3*s + 2 = 0' elab transmute '[-1 0; 0 -2], [1; 0], [1 1]' --from ss --to ce
mentions 'observable: no (rank 1 of 2)' elab transmute '[1 1], [1 3 2]' --from tf --to ss
mentions 'poles ≈' elab transmute '1/(s^3 + s + 1)' --to zp

refuses 1 'not linear' elab transmute "y*y' = u" --from de --to sd
refuses 1 'its coefficient t is not constant' elab transmute "t*y' = u" --from de --to sd
refuses 1 "write '*' before y" elab transmute "RCy' + y = u" --from de --to sd
refuses 1 'leaves no choice' elab transmute "y' = y, y'(0) = 1" --from de --to sd
refuses 2 'as many initial values' elab transmute "y'' = y" --from de --to td --initial 1
refuses 1 '         ^~' elab transmute '[1], [1 3x]' --from tf --to sd
refuses 1 'never closed' elab transmute '[1], [1 3' --from tf --to sd
refuses 1 'no part of this name' elab transmute '[], [-1], gian = 2' --from zp --to sd
refuses 1 'must be square' elab transmute '[1 2], [1], [1]' --from ss --to sd
refuses 1 'one input and one output' elab transmute '[1 0; 0 1], [1 0; 0 1], [1 1]' --from ss --to sd
refuses 1 'say --from td' elab transmute 'exp(-t)' --to tf
refuses 1 'because of exp(-s)' elab transmute 'exp(-s)/s' --to ss
refuses 1 'no symbol b' elab transmute '[1], [1 a]' --from tf --to sd --set b=3
refuses 2 'discrete time' elab transmute '1/s' --from sd --to zd
refuses 1 'only at the time t' elab transmute "y' + y(t - 1) = u" --from de --to sd
refuses 2 'both IN and OUT' elab transmute examples/rlc.circ --to ss
refuses 2 'needs --to' elab transmute '1/s'

divider='V1 1 0|C1 1 2|C2 2 0|R1 2 0'
netlist "$divider" | mentions 'states: v(C1) - C2*u/(C1 + C2)' elab transmute - V1 2 --to ss
netlist "$divider" | mentions 'D is a polynomial' elab transmute - V1 'i(C1)' --to ss
netlist "$divider" | refuses 1 'takes only a constant' elab transmute - V1 'i(C1)' --to ss --format matlab
netlist 'V1 1 0|R1 1 2|L1 2 3|L2 3 0' | mentions 'A = [[-R1/(L1 + L2)]]' elab transmute - V1 3 --to ss
netlist 'V1 1 0|T1 1 0 2 0 z0=50 td=1n|R1 2 0' | refuses 1 'no finite set of states' elab transmute - V1 2 --to ss

# The entries for a mesh of resistors share sub-expressions, which `expression` has to define.
awk 'BEGIN { print "V1 n00 0\nC1 n33 0"
    for (i = 0; i < 4; i++) for (j = 0; j < 3; j++)
        printf "Ra%d%d n%d%d n%d%d\nRb%d%d n%d%d n%d%d\n", i, j, i, j, i, j + 1, i, j, j, i, j + 1, i
}' >"$scratch/mesh.circ"
mesh=$(elab transmute "$scratch/mesh.circ" V1 n32 --to ss --format json | sed -n 's/^  "expression": "\(.*\)",$/\1/p')
mentions 'controllable: yes (rank 1 of 1)' elab transmute "$mesh" --from ss --to ss

mentions '], -1);' elab transmute 'z/(z - 1/2)' --from zd --to tf --format matlab
mentions 'from control import zpk' elab transmute '1/(s^2 + 1)' --to zp --format python
mentions "y'' + 2 y = u" elab transmute '1/(s^2 + 2)' --to de --format latex

mentions 'stable for: -1 < k < 8' elab critical 's^3 + 3*s^2 + 3*s + 1 + k'
prints '(1/2)^n' elab transmute 'z/(z - 1/2)' --to nd
prints 'z/(z - a)' elab transmute 'a^n' --to zd
prints '2*pi*A*f/(s^2 + 4*pi^2*f^2)' elab transmute 'SIN(0 A f)' --from td --to sd

# Equations and inequalities are typeset as mathematics.
mentions '<msup><mi>y</mi><mo>′</mo></msup><mo>+</mo><mi>y</mi><mo>=</mo><mi>u</mi>' \
    elab transmute '1/(s + 1)' --to de --format mathml
mentions "&y^{(4)} - 2 y' = u" elab transmute '1/(s^4 - 2*s)' --to de --format latex --steps
mentions '0 &= s + 1' elab transmute '1/(s + 1)' --to ce --format latex
mentions '&K - 2 > 0' elab routh 's^2 + (K - 2)*s + 1' --format latex
mentions 's^{2} & 1 & 1' elab routh 's^2 + (K - 2)*s + 1' --format latex

finish
