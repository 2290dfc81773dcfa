# awk -f circuit.awk FAMILY SIZE [values] prints a benchmark circuit. V1 drives node 1, and the
# first line names the output node.

function add(head, value) {
    lines[++count] = head (valued && value != "" ? " " value : "")
}

function ladder(n, k) {
    for (k = 1; k <= n; k++) {
        add("R" k " " k " " k + 1, 1000 + k)
        add("C" k " " k + 1 " 0", "1e-9")
    }
    return n + 1
}

function resistor(a, b) {
    resistors++
    add("R" resistors " " a " " b, 100 + resistors % 17)
}

# An n by n mesh of resistors, loaded at the far corner.
function grid(n, capacitors, k) {
    for (k = 1; k <= n * n; k++) {
        if (k % n) resistor(k, k + 1)
        if (k + n <= n * n) resistor(k, k + n)
    }
    for (k = 2; capacitors && k <= n * n; k++) add("C" k " " k " 0", "1e-12")
    add("RL " n * n " 0", 1000)
    return n * n
}

# A resistor between each two of n nodes.
function complete(n, a, b) {
    for (a = 0; a < n; a++)
        for (b = a + 1; b < n; b++) resistor(a, b)
    return 2
}

function sallenkey(n, k, at) {
    for (k = 1; k <= n; k++) {
        at = 3 * k - 2
        add("Ra" k " " at " " at + 1, 1000 + k)
        add("Rb" k " " at + 1 " " at + 2, 2000 + k)
        add("Ca" k " " at + 1 " " at + 3, "2e-9")
        add("Cb" k " " at + 2 " 0", "1e-9")
        add("O" k " " at + 2 " " at + 3 " " at + 3, "")
    }
    return 3 * n + 1
}

# Common-emitter stages, as hybrid-pi models.
function bjt(n, k, base, emitter, collector) {
    add("Rs 1 2", 600)
    for (k = 1; k <= n; k++) {
        base = 2 * k; emitter = base + 1; collector = base + 2
        add("Rpi" k " " base " " emitter, 2500)
        add("Cpi" k " " base " " emitter, "20e-12")
        add("Cmu" k " " base " " collector, "2e-12")
        add("Gm" k " " collector " " emitter " " base " " emitter, "0.04")
        add("RC" k " " collector " 0", 4700)
        add("RE" k " " emitter " 0", 220)
    }
    return 2 * n + 2
}

BEGIN {
    family = ARGV[1]; size = ARGV[2] + 0; valued = ARGV[3] == "values"
    if (family == "ladder") out = ladder(size)
    else if (family == "grid" || family == "rcgrid") out = grid(size, family == "rcgrid")
    else if (family == "complete") out = complete(size)
    else if (family == "sallenkey") out = sallenkey(size)
    else if (family == "bjt") out = bjt(size)
    else exit 2
    print "* out " out
    print "V1 1 0 AC" (valued ? " 1" : "")
    for (i = 1; i <= count; i++) print lines[i]
}
