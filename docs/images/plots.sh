#!/bin/sh
# Makes the plots that the docs show, in the folder given: sh docs/images/plots.sh docs/images
set -e
elab plot bode examples/sallen_key.circ Vin out -o "$1/bode.svg"
elab plot bode '6/(s*(s + 1)*(s + 5))' -o "$1/margins.svg"
elab plot step examples/rlc_step.circ V1 out --step R1=100,200,632,2k -o "$1/damping.svg"
elab plot locus '(s^2 + 2*s + 4)/(s*(s + 4)*(s + 6)*(s^2 + 1.4*s + 1))' -o "$1/locus.svg"
elab plot smith examples/lc_lowpass.cir in out --entry 11 -o "$1/smith.svg"
