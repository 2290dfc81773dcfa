# Turns a circuit of circuit.awk into the input of flint_baseline.c: nodal equations in conductance
# symbols, with node 1 held at 1 V, each follower's output merged with its input, and the output
# node last.

function merged(node) {
    return node in follows ? follows[node] : node
}

function stamp(row, column, minus, weight) {
    column = merged(column)
    cell[row, column] = cell[row, column] (minus != (column == 1) ? "-" : "+") weight
}

function show(text) {
    sub(/^\+/, "", text)
    print text == "" ? 0 : text
}

NR == 1 { out = $3 }
/^O/ { follows[$4] = $2 }
/^[RCG]/ { parts[++count] = $0 }

END {
    out = merged(out)
    for (k = 1; k <= count; k++) {
        last = split(parts[k], word)
        names = names " " word[1]
        weight = (word[1] ~ /^C/ ? "s*" : "") word[1]
        for (i = 0; i < 2; i++) {
            if (word[2 + i] + 0 > highest) highest = word[2 + i] + 0
            for (j = 0; j < 2; j++) stamp(word[2 + i], word[last - 1 + j], i != j, weight)
        }
    }
    for (node = 2; node <= highest; node++)
        if (node != out && !(node in follows)) nodes[++order] = node
    nodes[++order] = out
    nodes[order + 1] = 1
    print count + 1, order, "s" names
    for (i = 1; i <= order; i++)
        for (j = 1; j <= order + 1; j++) show(cell[nodes[i], nodes[j]])
}
