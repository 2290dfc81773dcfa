# The command line itself: options, exit codes, limits and the output file.
. tests/cli/lib.sh

rc=examples/rc_lowpass.circ
answer='v(out)/v(in) = 1000/(s + 1000)'

prints "$answer" elab tf $rc in out -n
prints "$answer" elab --numeric --form=expanded tf $rc --format text in out
prints "$answer" elab tf -n -- $rc in out
prints "$answer" elab tf -- $rc in out --numeric
refuses 1 'no node --numeric' elab tf -- $rc in --numeric
netlist 'V1 1 0|R1 1 -2|R2 -2 0' | prints 'v(-2)/V1 = R2/(R1 + R2)' elab tf - V1 -2
mentions 'elab 0.' elab --version
mentions 'impedance' elab --help
mentions 'elab tf FILE IN OUT' elab help tf

refuses 2 'did you mean analyze?' elab analyse $rc
refuses 2 'did you mean --numeric?' elab tf $rc in out --numerical
refuses 2 'tf needs OUT' elab tf $rc in
refuses 2 'extra is one too many' elab tf $rc in out extra
refuses 2 'factored, expanded, collected or nested' elab tf $rc in out --form short
refuses 2 '--set needs a value' elab tf $rc in out --set
refuses 2 'NAME=VALUE' elab tf $rc in out --set R1
refuses 2 'cannot go with' elab tf $rc in out -n --names
refuses 2 'positive number' elab tf $rc in out --max-memory lots
refuses 1 'cannot read missing.circ' elab tf missing.circ in out

refuses 1 'limit of 1000 terms' elab calc 'expand((a + b + c + d)^30)' --max-terms 1k
refuses 1 'memory limit of 1 MB' elab calc 'expand((a + b + c + d + e)^30)' --max-memory 1M

# A file is replaced only on success, keeps its mode and its links, and leaves nothing beside it.
prints '' elab tf $rc in out -n -o "$scratch/h"
chmod 640 "$scratch/h" && ln -s h "$scratch/link"
refuses 1 'no node' elab tf $rc in nowhere -o "$scratch/h"
prints "$answer" cat "$scratch/h"
prints '' elab tf $rc in in -o "$scratch/link"
prints 'v(in)/v(in) = 1' cat "$scratch/h"
mentions '-rw-r-----' ls -l "$scratch/h"
prints 'h
link' ls -A "$scratch"
prints '' elab tf $rc in out -o "$scratch/h.json"
mentions '"numerator"' cat "$scratch/h.json"
refuses 1 'cannot write' elab tf $rc in out -o "$scratch/nowhere/h"
if [ -w /dev/full ]; then refuses 1 'cannot write' sh -c "elab tf $rc in out >/dev/full"; fi

finish
