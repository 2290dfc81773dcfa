#include "io/read/netlist/builtin.h"

#include "io/read/netlist/line.h"

static Element part(const Line *line, Instance instance, ElementKind kind, const char *name) {
    return (Element){.name = string_printf(line->ctx, "%s%s", instance.prefix, name),
                     .kind = kind,
                     .origin = line->origin};
}

static void add_rlc(Line *line, Instance instance, const Node *from, const Node *to) {
    static const struct {
        ElementKind kind;
        const char *name, *setting;
    } parts[] = {
        {ELEMENT_RESISTOR, "R", "r"}, {ELEMENT_INDUCTOR, "L", "l"}, {ELEMENT_CAPACITOR, "C", "c"}};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        line_add_between(line, part(line, instance, parts[i].kind, parts[i].name), from[i], to[i],
                         line_setting(line, parts[i].setting));
}

static void add_series_rlc(Line *line, Instance instance) {
    Node first = line_inner_node(line, "1"), second = line_inner_node(line, "2");
    Node chain[] = {instance.pins[0], first, second, instance.pins[1]};
    add_rlc(line, instance, chain, chain + 1);
}

static void add_parallel_rlc(Line *line, Instance instance) {
    Node a = instance.pins[0], b = instance.pins[1];
    add_rlc(line, instance, (Node[]){a, a, a}, (Node[]){b, b, b});
}

/* i(a) = v(b)/r, and i(b) = -v(a)/r. */
void add_gyrator(Line *line, Element first, Element second, const Node *pins, const Expr *r) {
    const Expr *conductance = expr_invert(line->ctx, r);
    first.pins[2] = pins[2];
    first.pins[3] = pins[3];
    line_add_between(line, first, pins[0], pins[1], conductance);
    second.pins[2] = pins[1];
    second.pins[3] = pins[0];
    line_add_between(line, second, pins[2], pins[3], conductance);
}

static void add_builtin_gyrator(Line *line, Instance instance) {
    const Expr *r = line_setting(line, "r");
    if (!r) r = element_symbol(line->ctx, string_printf(line->ctx, "%sr", instance.prefix));
    Element first = part(line, instance, ELEMENT_VCCS, "G1");
    add_gyrator(line, first, part(line, instance, ELEMENT_VCCS, "G2"), instance.pins, r);
}

static void add_stub(Line *line, Instance instance, Node far_end) {
    Element stub = part(line, instance, ELEMENT_LINE, "T");
    stub.pins[2] = far_end;
    stub.pins[3] = instance.pins[1];
    line_read_delay(line, &stub);
    line_add_between(line, stub, instance.pins[0], instance.pins[1], NULL);
}

static void add_open_stub(Line *line, Instance instance) {
    add_stub(line, instance, line_inner_node(line, "end"));
}

static void add_short_stub(Line *line, Instance instance) {
    add_stub(line, instance, instance.pins[1]);
}

static const struct {
    const char *name;
    size_t pin_count;
    void (*add)(Line *line, Instance instance);
} builtins[] = {
    {"srlc", 2, add_series_rlc},         {"prlc", 2, add_parallel_rlc},
    {"gyrator", 4, add_builtin_gyrator}, {"open_stub", 2, add_open_stub},
    {"short_stub", 2, add_short_stub},
};

StringList builtin_names(Context *ctx) {
    StringList names = {0};
    for (size_t i = 0; i < COUNT_OF(builtins); i++) LIST_PUSH(ctx, names, builtins[i].name);
    return names;
}

bool read_builtin(Line *line, Instance instance) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        if (!string_equal_caseless(instance.model.text, builtins[i].name)) continue;
        if (instance.count != builtins[i].pin_count)
            reject(line->faults, instance.model, "%s takes %zu nodes, and %s has %zu",
                   builtins[i].name, builtins[i].pin_count, line->name.text, instance.count);
        line->copies = line_setting(line, "m");
        builtins[i].add(line, instance);
        line_finish(line, "");
        return true;
    }
    return false;
}
