/* Small calls from every group of operations, as words of the command line. */
#ifndef IO_LIBRARY_SAMPLE_CALLS_H
#define IO_LIBRARY_SAMPLE_CALLS_H

static const char *const sample_calls[][10] = {
    {"tf", "examples/rlc.circ", "1", "3"},
    {"analyze", "examples/bridge.circ", "--numeric", "--steps"},
    {"calc", "factor(x^6 - y^6)"},
    {"add", "examples/rlc.circ", "X1 3 0 srlc r=1 l=1u c=1n"},
    {"simplify", "examples/bridge.circ", "--wye-delta"},
    {"thevenin", "examples/divider.circ", "R2"},
    {"bias", "examples/common_source.circ"},
    {"hybrid-pi", "examples/common_emitter.circ"},
    {"solve", "examples/divider.circ", "--for", "R1", "--given", "v(2)=1"},
    {"transient", "examples/rlc_step.circ", "i(L1)", "--numeric"},
    {"poles", "examples/rlc.circ", "1", "3"},
    {"transmute", "1/(s^2 + 3*s + 2)", "--to", "ss"},
    {"critical", "s^3 + 6*s^2 + 5*s + K", "--gain", "K"},
    {"margins", "10/(s*(s + 1)*(s + 2))"},
    {"phasors", "examples/rlc.circ", "--freq", "50"},
    {"ac", "examples/lc_lowpass.cir", "V1", "out"},
    /* Smaller sweeps start no thread. */
    {"ac", "examples/ua741_small_signal.circ", "V1", "24", "--sweep", "1:1k:512", "--jobs", "2"},
    {"ports", "examples/wilkinson.circ", "1", "2", "3", "--freq", "1g"},
    {"size", "examples/sallen_key.circ", "in", "out"},
    {"approx", "examples/common_emitter.circ", "V_i", "out", "--band", "1:1k"},
    {"sensitivity", "examples/rlc.circ", "1", "3"},
    {"noise", "examples/rc_lowpass.circ", "out"},
    {"draw", "examples/rlc.circ"},
    {"plot", "bode", "10/(s*(s + 1)*(s + 2))", "--mark", "margins"},
    {"plot", "smith", "examples/lc_lowpass.cir", "--sweep", "10meg:1g:5"},
    {"run", "examples/bandpass.elab"},
};

#endif
