/* Whatever print_netlist() writes reads back to the same circuit. */
#include "cas/base/hash.h"
#include "io/read/netlist_cases.h"

#define PICK(random, choices) ((choices)[random_below(random, COUNT_OF(choices))])

static const Expr *random_value(Random *random) {
    static const char *const formulas[] = {
        "R",     "2*R",      "a + b",     "-x",      "1/3",          "1000/7",
        "L1",    "AC",       "dc",        "step",    "pnp",          "V",
        "m",     "r",        "sin(x)",    "exp(-a)", "2*exp(a + b)", "(a + b)/c",
        "pi",    "3 + 4*j",  "1/(1 + x)", "k^2",     "X1.R2",        "sqrt(2)",
        "1e-30", "-(a + b)", "portnum",   "repeat",  "from_model",   "(a + b)^2"};
    if (random_below(random, 2)) return formula(PICK(random, formulas));
    Integer digits = integer_of((int64_t)random_below(random, 20000) - 999);
    Decimal decimal = {digits, (int64_t)random_below(random, 40) - 22};
    if (integer_is(digits, 0)) return expr_integer(ctx, 1);
    return expr_number(ctx, rational_from_decimal(ctx, decimal));
}

static const Waveform *random_waveform(Random *random) {
    Waveform *waveform = NEW(ctx, Waveform);
    waveform->kind = (WaveformKind)random_below(random, 4);
    for (uint64_t count = 2 + 2 * random_below(random, 3); count; count--)
        LIST_PUSH(ctx, waveform->arguments, random_value(random));
    return waveform;
}

/* A source's AC part is its value where it has no other, and a setting otherwise. */
static void shape_source(Random *random, Element *source) {
    static const char *const signals[] = {"sin(w*t)", "exp(-t)", "u(t - 1)", "delta(t, 2)", "1/s"};
    source->mode = (SourceMode)random_below(random, 4);
    if (!random_below(random, 4)) source->value = formula(PICK(random, signals));
    if (source->mode != SOURCE_AC && !random_below(random, 3))
        source->waveform = random_waveform(random);
    if (source->mode == SOURCE_AC ||
        (source->mode == SOURCE_UNMARKED && !source->value && !source->waveform))
        element_set(ctx, source, SETTING_AC, NULL);
}

static Element random_element(Random *random, Circuit *circuit) {
    static const char *const nodes[] = {
        "0",     "1",     "-2", "out",           "in+",  "$N_0001", "/a/b",
        "X1.3",  "R1",    "1a", "Net-(R1-Pad1)", "V§U1", "#net1",   "dc",
        "opamp", "right", "*",  "q[0]"};
    static const char *const names[] = {"%c%zu",  "X1.%c%zu", "%cload%zu",
                                        "%c_%zu", "%c§%zu",   "X1.Xa.%c+%zu"};
    static const char *const inductors[] = {"La", "X9.Lb"};
    Element element = {.kind = (ElementKind)random_below(random, ELEMENT_KIND_COUNT)};
    const ElementType *type = element_type(element.kind);
    element.name = string_printf(ctx, PICK(random, names), type->letter, circuit->elements.count);
    for (unsigned k = 0; k < type->pin_count; k++)
        element.pins[k] = circuit_node(ctx, circuit, PICK(random, nodes));
    element.links = inductors;
    element.link_count = type->min_links;
    if (type->has_value && random_below(random, 4)) element.value = random_value(random);
    for (unsigned key = 0; key < SETTING_KEY_COUNT; key++)
        if (type->settings >> key & 1 && !random_below(random, 3))
            element_set(ctx, &element, (SettingKey)key, random_value(random));
    element_set(ctx, &element, SETTING_PORT, NULL); /* a port is two elements */
    if (element_is_source(&element)) shape_source(random, &element);
    element.p_type = element_is_transistor(&element) && random_below(random, 2);
    element.from_model = element_is_transistor(&element) && random_below(random, 2);
    return element;
}

static const Circuit *random_circuit(Random *random) {
    static const char *const titles[] = {NULL,        NULL,           "// banner \\\\",
                                         "R1 1 0 1k", "C:\\a; right", "* 100% $ \"x"};
    Circuit *circuit = circuit_new(ctx);
    circuit->title = PICK(random, titles);
    if (!random_below(random, 4))
        LIST_PUSH(ctx, circuit->parameters, (Parameter){formula("Ra"), random_value(random)});
    if (!random_below(random, 4))
        circuit->defaults = (Defaults){SPACING_DECADE, 7, 0.1, 1e9 / 3, 0, 1e-7 / 3};
    for (uint64_t count = 1 + random_below(random, 4); count; count--)
        circuit_add(ctx, circuit, random_element(random, circuit));
    circuit_add(ctx, circuit, (Element){.name = "La", .kind = ELEMENT_INDUCTOR});
    circuit_add(ctx, circuit, (Element){.name = "X9.Lb", .kind = ELEMENT_INDUCTOR});
    return circuit;
}

static bool same_waveform(const Waveform *a, const Waveform *b) {
    if (!a || !b) return a == b;
    return a->kind == b->kind && a->arguments.count == b->arguments.count &&
           !memcmp(a->arguments.items, b->arguments.items, a->arguments.count * sizeof(Expr *));
}

static bool same_element(const Circuit *first, const Circuit *second, size_t index) {
    const Element *a = &first->elements.items[index], *b = &second->elements.items[index];
    bool same = string_equal(a->name, b->name) && a->kind == b->kind && a->value == b->value &&
                a->mode == b->mode && a->p_type == b->p_type && a->from_model == b->from_model &&
                a->link_count == b->link_count && same_waveform(a->waveform, b->waveform);
    for (size_t k = 0; k < MAX_PINS; k++)
        same &= string_equal(first->nodes.items[a->pins[k]], second->nodes.items[b->pins[k]]);
    for (size_t k = 0; same && k < a->link_count; k++)
        same = string_equal(a->links[k], b->links[k]);
    for (unsigned key = 0; key < SETTING_KEY_COUNT; key++)
        same &= element_setting(a, (SettingKey)key) == element_setting(b, (SettingKey)key);
    return same;
}

static bool same_circuit(const Circuit *a, const Circuit *b) {
    Defaults x = a->defaults, y = b->defaults;
    bool same = a->elements.count == b->elements.count &&
                a->parameters.count == b->parameters.count &&
                string_equal(a->title ? a->title : "", b->title ? b->title : "") &&
                x.spacing == y.spacing && x.points == y.points && x.low == y.low &&
                x.high == y.high && x.time_step == y.time_step && x.stop_time == y.stop_time;
    for (size_t i = 0; same && i < a->parameters.count; i++)
        same = !memcmp(&a->parameters.items[i], &b->parameters.items[i], sizeof(Parameter));
    for (size_t i = 0; same && i < a->elements.count; i++) same = same_element(a, b, i);
    return same;
}

START_TEST(random_circuits_read_back) {
    Random random = {1};
    for (int round = 0; round < 3000; round++) {
        const Circuit *circuit = random_circuit(&random);
        const char *listing = listing_of(circuit);
        const Circuit *again = read_lines(listing, "-");
        if (!same_circuit(circuit, again))
            ck_abort_msg("%s reads back as %s", listing, listing_of(again));
    }
    ck_assert_str_eq(notices(), "");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, random_circuits_read_back);
}
