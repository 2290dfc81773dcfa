#!/bin/sh
. tests/cli/lib.sh

# first COMMAND...: the first line that it prints.
first() {
    "$@" >"$scratch/all" && head -n 1 "$scratch/all"
}

# signal NETLIST PROBE WANTED [OPTION...]: the transient is the formula WANTED.
signal() {
    lines=$1 probe=$2 formula=$3 && shift 3
    got=$(netlist "$lines" | first elab transient - "$probe" "$@" 2>/dev/null)
    prints 0 elab calc "cancel(${got#*=} - ($formula))"
}

# Sources, and the state before t = 0.
signal 'V1 1 0|R1 1 2|C1 2 0 ic=U' 2 'V1 + (U - V1)*exp(-t/(R1*C1))'
signal 'V1 1 0 5|R1 1 2|C1 2 0' 2 'V1'
signal 'V1 1 0 5|R1 1 2|C1 2 0' 'i(C1)' '0'
signal 'V1 1 0 5|R1 1 2 1|C1 2 0 1' 'i(C1)' '5*exp(-t)' -n --from-rest
signal 'V1 1 0 5|R1 1 2 1|C1 2 0 1|I1 0 2 STEP 2' 'i(C1)' '2*exp(-t)' -n
signal 'V1 1 0 5|R1 1 2 1|C1 2 0 1 ic=0' 2 '5 - 5*exp(-t)' -n
signal 'V1 1 0 {1/(s + 2)}|R1 1 2 1|C1 2 0 1' 2 'exp(-t) - exp(-2*t)' -n
signal 'V1 1 0 4|R1 1 2 1|Z1 2 0 {1/s}|I1 0 2 STEP 1' 2 '5 - exp(-t)' -n
signal 'V1 1 0 4|R1 1 2 1|Z1 2 0 {1/s}|I1 0 2 STEP 1' 'i(Z1)' 'exp(-t)' -n
signal 'V1 1 0 3|O1 1 2 2 {1/s}|R1 2 0 1' 2 '3' -n
signal 'V1 1 0 DC 2 PULSE(2 4)|R1 1 2 1|T1 2 0 3 0 z0=1 td=1|R2 3 0 1' 3 '1 + u(t - 1)' -n

# Loops of capacitors, cuts of inductors, coupling, and circuits without a DC solution.
signal 'C1 1 0 1 ic=3|C2 1 0 2' 1 '1' -n
signal 'C1 1 0 1 ic=3|C2 1 0 2' 'i(C2)' '2*delta(t)' -n
signal 'L1 1 2 1 ic=3|L2 2 0 2|R1 1 0 3' 'i(L2)' 'exp(-t)' -n
signal 'V1 1 0 1|R1 1 2 1|L1 2 0 1|L2 3 0 4|R2 3 0 1|K1 L1 L2 0.5' 3 '0' -n
signal 'L1 1 0 1 ic=1|R1 1 0 1|L2 2 0 4|K1 L1 L2 0.5' 2 '-exp(-t)' -n
signal 'V1 1 0 6|C1 1 2 1|C2 2 0 2' 2 '2' -n
signal 'I1 0 1 2|C1 1 0 1 ic=1' 1 '1 + 2*t' -n
netlist 'V1 1 0 1|L1 1 0 1' | refuses 1 'current of L1 grows without bound' elab transient - 1

# SPICE's waveforms, as the source itself gives them.
wave() {
    signal "V1 1 0 $1|R1 1 0 1" 1 "$2" -n
}
wave 'SIN(1 2 3)' '1 + 2*sin(6*pi*t)'
wave 'SIN(0 1 1 2 3 90)' '1 + (exp(6 - 3*t)*cos(2*pi*(t - 2)) - 1)*u(t - 2)'
wave 'SIN(0 1 1 0 0 0 2)' 'sin(2*pi*t) - sin(2*pi*(t - 2))*u(t - 2)'
wave 'PULSE(0 2 1 0 1 3)' '2*u(t - 1) - 2*(t - 4)*u(t - 4) + 2*(t - 5)*u(t - 5)'
wave 'PULSE(0 1 0 0 0 1 3 2)' '1 - u(t - 1) + u(t - 3) - u(t - 4)'
wave 'PWL(1 1 2 3)' '1 + 2*(t - 1)*u(t - 1) - 2*(t - 2)*u(t - 2)'
wave 'EXP(0 1 0 1 2 1)' '1 - exp(-t) - (1 - exp(2 - t))*u(t - 2)'
netlist 'V1 1 0 PULSE(0 1 0 0 0 1 2)|R1 1 0' | mentions 'holds for t < 10' elab transient - 1
netlist 'V1 1 0 PULSE(0 1 0 2 0 1 1)|R1 1 0' | prints 'time,value
0,0
50.5,0.25
101,0' elab transient - 1 --samples 3 --until 101 --format csv
netlist 'V1 1 0 PULSE(0 1 0 0 0 1 2)|R1 1 0' | refuses 1 'limit' elab transient - 1 --until 1meg
netlist 'V1 1 0 SIN(1 2 3)|R1 1 0' | mentions 'add DC 1' elab transient - 1
netlist 'V1 1 0 5|R1 1 0' | mentions 'nothing changes' elab transient - 1
netlist 'V1 1 0 AC 1|R1 1 0' | mentions 'V1 is an AC source' elab transient - 1
netlist 'R1 1 0|V1 1 0 tan(t)' | refuses 1 'in the signal of V1' elab transient - 1
netlist 'V1 1 0 1|R1 1 0' | refuses 1 'R1' elab transient - 1 --set R1=t

# analyze gives the transform of the same signals.
netlist 'V1 1 0 5|R1 1 2 1|C1 2 0 1|I1 0 2 STEP 2' | mentions 'i(C1) = 2/(s + 1)' elab analyze - -n

prints 'y(t) = exp(-t)' first elab response '1/(s + 1)' --input impulse
prints 'y(t) = 1 - (t + 1)*exp(-t)' first elab response '1/(s + 1)^2'
prints 'y(t) = t' first elab response 1 --input ramp
prints 'y(t) = sin(omega*t)' first elab response 1 --input sine
mentions 'Partial fractions' elab response '1/(s + 1)' --steps
mentions '"overshoot": 20.7879576' elab response '5/(s^2 + 2*s + 5)' --format json
refuses 1 'is in z' elab response '1/(z + 1)'
refuses 2 'impulse' elab response 1 --input impluse
refuses 2 '--until' elab response 1 --until 0
refuses 2 '--samples' elab response 1 --samples 1
refuses 1 'depends on a' elab response '1/(s + a)' --format csv

mentions 'p1 to p3 = -1' elab poles '1/(s + 1)^3'
mentions '{"re": -0.5, "im": 0, "exact": "-1/2"}' elab poles 'z/(2*z + 1)' --format json
mentions 'delay = 2' elab poles 'exp(-2*s)/(s + 1)'
refuses 1 'because of exp(-s)' elab poles '1/(s + exp(-s))'

prints 'period = 8' elab period 'cos(3*pi*n/4)'
mentions 'no rational multiple' elab period 'sin(t) + sin(sqrt(2)*t)'

# A quadratic with symbols reads as in a textbook.
mentions 'p2 = (-b - sqrt(b^2 - 4*a*c))/(2*a)' elab poles '1/(a*s^2 + b*s + c)'
mentions 'p1 = (-C2*(R1 + R2) + sqrt(C2^2*(R1 + R2)^2 - 4*C1*C2*R1*R2))/(2*C1*C2*R1*R2)' \
    elab poles examples/sallen_key.circ in out
prints 'y(t) = exp(-alpha2*t)*sin(omega_d*t)/(alpha*omega_d)
where:
  alpha2 = b/(2*alpha)
  omega_d = sqrt(c/alpha - alpha2^2)
initial value = 0
final value = 0' elab response '1/(alpha*s^2 + b*s + c)' --input impulse
netlist 'V1 1 0 STEP 2|R1 1 2|C1 2 0|R2 2 3|C2 3 0' >"$scratch/ladder.circ"
mentions '(alpha/beta + 1)*exp((beta - alpha)*t)' elab transient "$scratch/ladder.circ" 3 -n
mentions 'beta = sqrt(alpha^2 - 1/(C1*C2*R1*R2))' elab transient "$scratch/ladder.circ" 3 -n
mentions 'sin(t*sqrt(4*a*c - b^2)/(2*a))' elab response '1/(a*s^2 + b*s + c)' --format json

# Waveforms as inputs, and pieces in the order of their delays.
mentions 'y(t) = 1 - exp(-t) + (exp(1 - t) - 1)*u(t - 1)' \
    elab response '1/(s + 1)' --input 'PULSE(0 1 0 0 0 1)'
mentions 'y(t) = t + (2 - 2*t)*u(t - 1) + (t - 2)*u(t - 2)' elab response 1 --input 'pwl(0,0,1,1,2,0)'
refuses 1 "a product needs its '*'" elab response '1/(s + 1)' --input 'exp(-2 t)'

# What a transform would get wrong is refused, or pointed out.
netlist 'V1 1 0 10*u(-t)|R1 1 2|C1 2 0' | mentions 'V1 is off before t = 0' elab transient - 2
netlist 'V1 1 0 SIN(0 5 50)|D1 1 2|R1 2 0 1k' | refuses 1 'D1 would switch' elab transient - 2
netlist 'V1 1 0 SIN(5 1 50)|D1 1 2|R1 2 0 1k' | mentions 'held in its state' elab transient - 2
netlist 'V1 1 0 DC 5|R1 1 2 1|C1 2 0 1|R2 2 0 1' | elab thevenin - R2 2>/dev/null |
    refuses 1 'Vth is a DC level times a transfer function' elab transient - 2

mentions 'write exp(-2*t)' elab transmute 'e^(-2*t)' --from td --to sd

# Rounded poles leave the phase unknown so late.
mentions nan elab response '1/(s^6 + 5*s^4 + 6*s^2 + 1)' --samples 2 --until 1e16
prints '≈ -0.0901169' elab calc 'numeric(sin(1e30))'

finish
