/* A drawing is read back as a person would read it, from its geometry and words alone, and must be
 * the circuit that it was made from. */
#include "support/test.h"

#include <string.h>

#include "cas/base/partition.h"
#include "io/draw/schematic/drawing.h"
#include "io/read/netlist.h"

static const Circuit *circuit_of(const char *lines) {
    Text text = {0};
    for (; *lines; lines++) text_add_char(ctx, &text, (char)(*lines == '|' ? '\n' : *lines));
    return netlist_read_text(ctx, text_string(ctx, &text), "test.circ",
                             &(ReadOptions){.dialect = DIALECT_NATIVE});
}

/* ck_assert() reports every pass to the parent process, which is too slow for these loops. */
#define REQUIRE(condition, netlist)                                                                \
    do {                                                                                           \
        if (!(condition)) ck_abort_msg("not %s in: %.1500s", #condition, netlist);                 \
    } while (0)

typedef LIST(Box) BoxList;

static Box dot(Spot spot) {
    return box_between(spot, spot);
}

/* Pins first, in order, and then the wires. */
static BoxList conductors(const Drawing *drawing) {
    BoxList all = {0};
    for (size_t i = 0; i < drawing->part_count; i++)
        for (unsigned k = 0; k < drawing->parts[i].pin_count; k++)
            LIST_PUSH(ctx, all, dot(part_pin(&drawing->parts[i], k)));
    for (size_t i = 0; i < drawing->wires.count; i++)
        LIST_PUSH(ctx, all, box_between(drawing->wires.items[i].from, drawing->wires.items[i].to));
    return all;
}

static bool ends_on(Box a, Box b) {
    return box_meets(dot((Spot){a.left, a.top}), b) || box_meets(dot((Spot){a.right, a.bottom}), b);
}

static size_t conductor_at(BoxList all, Spot spot, const char *netlist) {
    size_t i = 0;
    while (i < all.count && !box_meets(all.items[i], dot(spot))) i++;
    REQUIRE(i < all.count, netlist);
    return i;
}

/* The sets are the conductors, and then the circuit's nodes, which names and grounds stand for. */
static Partition read_connections(const Drawing *drawing, const Circuit *circuit, BoxList all,
                                  const char *netlist) {
    Partition sets = partition_new(ctx, all.count + circuit->nodes.count);
    for (size_t i = 0; i < all.count; i++)
        for (size_t k = 0; k < all.count; k++)
            if (box_meets(all.items[i], all.items[k]) && ends_on(all.items[i], all.items[k]))
                partition_join(sets, i, k);
    for (size_t i = 0; i < drawing->dots.count; i++) {
        size_t first = conductor_at(all, drawing->dots.items[i], netlist);
        for (size_t k = first; k < all.count; k++)
            if (box_meets(all.items[k], dot(drawing->dots.items[i])))
                partition_join(sets, first, k);
    }
    for (size_t i = 0; i < drawing->grounds.count; i++)
        partition_join(sets, conductor_at(all, drawing->grounds.items[i].from, netlist), all.count);
    for (size_t i = 0; i < drawing->names.count; i++) {
        NodeName name = drawing->names.items[i];
        Node node;
        REQUIRE(circuit_find_node(circuit, name.label.phrase->spans.items[0].text, &node), netlist);
        REQUIRE(box_meets(box_grown(name.label.box, PITCH / 2), dot(name.on)), netlist);
        partition_join(sets, conductor_at(all, name.on, netlist), all.count + node);
    }
    return sets;
}

static Node node_of(const Part *part, unsigned pin) {
    bool one_conductor = part->element->kind == ELEMENT_LINE && part->pin_count == 2;
    return part->element->pins[one_conductor ? 2 * pin : pin];
}

static void check_truth(const Drawing *drawing, const Circuit *circuit, const char *netlist) {
    BoxList all = conductors(drawing);
    Partition sets = read_connections(drawing, circuit, all, netlist);
    IndexList nodes = {0};
    size_t couplings = 0;
    for (size_t i = 0; i < circuit->elements.count; i++)
        couplings += circuit->elements.items[i].kind == ELEMENT_COUPLING;
    REQUIRE(drawing->part_count + couplings == circuit->elements.count, netlist);
    for (size_t i = 0; i < drawing->part_count; i++)
        for (unsigned k = 0; k < drawing->parts[i].pin_count; k++)
            LIST_PUSH(ctx, nodes, node_of(&drawing->parts[i], k));
    for (size_t i = 0; i < nodes.count; i++) {
        size_t set = partition_find(sets, i);
        for (size_t k = 0; k < i; k++)
            REQUIRE((set == partition_find(sets, k)) == (nodes.items[i] == nodes.items[k]),
                    netlist);
        for (Node node = 0; node < circuit->nodes.count; node++)
            REQUIRE(set != partition_find(sets, all.count + node) || node == nodes.items[i],
                    netlist);
        REQUIRE(nodes.items[i] != GROUND || set == partition_find(sets, all.count), netlist);
    }
}

/* A wire that ends in the middle of another needs a dot. */
static void check_dots(const Drawing *drawing, const char *netlist) {
    for (size_t i = 0; i < 2 * drawing->wires.count; i++) {
        Spot end = i % 2 ? drawing->wires.items[i / 2].to : drawing->wires.items[i / 2].from;
        bool branches = false, dotted = false;
        for (size_t k = 0; k < drawing->wires.count; k++) {
            Stroke wire = drawing->wires.items[k];
            branches |= box_meets(box_between(wire.from, wire.to), dot(end)) &&
                        !spot_equal(wire.from, end) && !spot_equal(wire.to, end);
        }
        for (size_t k = 0; k < drawing->dots.count; k++)
            dotted |= spot_equal(drawing->dots.items[k], end);
        REQUIRE(dotted || !branches, netlist);
    }
}

/* The ink of each symbol and label, measured here and not taken from the layout's own claims. */
static BoxList solids(const Drawing *drawing) {
    BoxList boxes = {0};
    for (size_t i = 0; i < drawing->part_count; i++) {
        const Part *part = &drawing->parts[i];
        Box body = dot(part->at);
        for (unsigned k = 0; k < part->pin_count; k++)
            body = box_union(body, dot(part_root(part, k)));
        int breadth = element_is_source(part->element)      ? 16
                      : part->element->kind == ELEMENT_WIRE ? 0
                                                            : 7;
        if (part->shape == SHAPE_BIPOLE)
            body = box_union(
                body, box_between(part_spot(part, 0, -breadth), part_spot(part, 0, breadth)));
        LIST_PUSH(ctx, boxes, body);
    }
    for (size_t i = 0; i < drawing->labels.count; i++)
        LIST_PUSH(ctx, boxes, drawing->labels.items[i].box);
    for (size_t i = 0; i < drawing->names.count; i++)
        LIST_PUSH(ctx, boxes, drawing->names.items[i].label.box);
    for (size_t i = 0; i < drawing->grounds.count; i++) {
        Spot at = drawing->grounds.items[i].from;
        int way = drawing->grounds.items[i].to.y - at.y;
        LIST_PUSH(
            ctx, boxes,
            box_between((Spot){at.x - 10, at.y + 2 * way}, (Spot){at.x + 10, at.y + 18 * way}));
    }
    return boxes;
}

static void check_overlaps(const Drawing *drawing, const char *netlist) {
    BoxList boxes = solids(drawing), lines = conductors(drawing);
    for (size_t i = 0; i < drawing->part_count; i++)
        for (unsigned k = 0; k < drawing->parts[i].pin_count; k++) {
            const Part *part = &drawing->parts[i];
            Spot start = spot_step(part_root(part, k), part_facing(part, k), 1);
            LIST_PUSH(ctx, lines, box_between(start, part_pin(part, k)));
        }
    for (size_t i = 0; i < lines.count; i++) {
        Box line = lines.items[i];
        REQUIRE(line.left == line.right || line.top == line.bottom, netlist);
    }
    for (size_t i = 0; i < boxes.count; i++) {
        REQUIRE(box_holds(drawing->bounds, boxes.items[i]), netlist);
        for (size_t k = 0; k < i; k++) REQUIRE(!box_meets(boxes.items[i], boxes.items[k]), netlist);
        for (size_t k = 0; k < lines.count; k++)
            REQUIRE(!box_meets(boxes.items[i], lines.items[k]), netlist);
    }
}

/* Both formats spell every wire, and reach every pin. */
static void check_spelling(const Drawing *drawing, const char *netlist) {
    const char *svg = drawing_to_svg(ctx, drawing, SCHEMATIC_FILE);
    const char *latex = drawing_to_circuitikz(ctx, drawing, SCHEMATIC_FILE);
    for (size_t i = 0; i < drawing->wires.count; i++) {
        Spot a = drawing->wires.items[i].from, b = drawing->wires.items[i].to;
        REQUIRE(strstr(svg, string_printf(ctx, "M%d %dL%d %d", a.x, a.y, b.x, b.y)), netlist);
        REQUIRE(strstr(latex, string_printf(ctx, "(%d,%d) -- (%d,%d)", a.x, -a.y, b.x, -b.y)),
                netlist);
    }
    for (size_t i = 0; i < drawing->part_count; i++)
        for (unsigned k = 0; k < drawing->parts[i].pin_count; k++) {
            Spot pin = part_pin(&drawing->parts[i], k);
            REQUIRE(strstr(svg, string_printf(ctx, "L%d %d", pin.x, pin.y)), netlist);
            REQUIRE(strstr(latex, string_printf(ctx, "(%d,%d)", pin.x, -pin.y)), netlist);
        }
}

static const Drawing *checked(const Circuit *circuit, const char *netlist) {
    const Drawing *drawing = drawing_new(ctx, circuit);
    REQUIRE(drawing, netlist);
    check_truth(drawing, circuit, netlist);
    check_dots(drawing, netlist);
    check_overlaps(drawing, netlist);
    if (circuit->elements.count < 20) check_spelling(drawing, netlist);
    return drawing;
}

static unsigned below(uint64_t *state, unsigned bound) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)(*state >> 33) % bound;
}

static const char *random_node(uint64_t *state, unsigned nodes) {
    static const char *const special[] = {"0", "0", "out", "vcc", "a_rather_long_name"};
    unsigned node = below(state, nodes + COUNT_OF(special));
    return node < COUNT_OF(special) ? special[node] : string_printf(ctx, "%u", node);
}

/* Lines end in '|'. Any pins may coincide. */
static StringList random_lines(uint64_t seed, unsigned count) {
    static const char *const mixes[] = {"RRCL", "RRRCO", "RRRCQMI", "RCLZYWVIEGHFONTDQM"};
    static const char *const values[] = {"", "", "4.7k", "{alpha*R_x + 2}"};
    const char *mix = mixes[seed % COUNT_OF(mixes)];
    uint64_t state = seed;
    StringList lines = {0};
    LIST_PUSH(ctx, lines, below(&state, 2) ? "Vs 5 0 AC|" : "Vs 5 6 2|");
    if (strchr(mix, 'Q')) LIST_PUSH(ctx, lines, "Vcc vcc 0 DC 9|");
    if (seed % 7 == 0) LIST_PUSH(ctx, lines, "La 6 0|Lb 7 out|K1 La Lb 0.5|");
    for (unsigned i = 0; i < count; i++) {
        char letter = mix[below(&state, (unsigned)strlen(mix))];
        unsigned pins = strchr("EGNT", letter) ? 4 : strchr("OQM", letter) ? 3 : 2;
        Text line = {0};
        text_printf(ctx, &line, "%c%u", letter, i);
        while (pins--) text_printf(ctx, &line, " %s", random_node(&state, 1 + count / 2));
        text_printf(ctx, &line, " %s",
                    strchr("HF", letter) ? "Vs "
                    : letter == 'T'      ? "z0=50 td=1n"
                                         : "");
        if (!strchr("TW", letter)) text_add(ctx, &line, values[below(&state, COUNT_OF(values))]);
        if (strchr("QM", letter) && below(&state, 2))
            text_add(ctx, &line, letter == 'Q' ? " pnp" : " pmos");
        text_add_char(ctx, &line, '|');
        LIST_PUSH(ctx, lines, text_string(ctx, &line));
    }
    return lines;
}

static const char *joined(StringList lines, bool backwards) {
    Text text = {0};
    for (size_t i = 0; i < lines.count; i++)
        text_add(ctx, &text, lines.items[backwards ? lines.count - 1 - i : i]);
    return text_string(ctx, &text);
}

#ifndef SEEDS /* define it for a longer hunt */
#define SEEDS 160
#endif

START_TEST(random_circuits_are_true_and_clear) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Region *scratch = region_enter(ctx);
        const char *netlist =
            joined(random_lines(seed, seed % 41 == 40 ? 60 : 1 + seed % 17), false);
        checked(circuit_of(netlist), netlist);
        region_free(ctx, scratch);
    }
}
END_TEST

START_TEST(the_order_of_lines_does_not_matter) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        StringList lines = random_lines(seed, 8);
        ck_assert(
            string_equal(schematic_svg(ctx, circuit_of(joined(lines, false)), SCHEMATIC_FILE),
                         schematic_svg(ctx, circuit_of(joined(lines, true)), SCHEMATIC_FILE)));
    }
}
END_TEST

START_TEST(a_line_on_a_supply_keeps_its_words_clear) {
    const char *netlist =
        "Vcc vcc 0 DC 9|Vs 1 0 AC|R1 1 12|T1 12 8 vcc 0 z0=50 td=1n|R2 8 0|M1 8 0 vcc pmos";
    checked(circuit_of(netlist), netlist);
}
END_TEST

START_TEST(the_ua741_is_true) {
    const char *path = "examples/ua741_small_signal.circ";
    checked(netlist_read_file(ctx, path, &(ReadOptions){0}), path);
}
END_TEST

/* How a textbook circuit must look. Each claim is two names round a sign: '<' is left of, '^' is
 * above, '=' is level with, '|' is in line with; or one name before '-' for lying or '!' for
 * standing. */
static const struct {
    const char *netlist, *claims;
} TEXTBOOK[] = {
    {"V1 1 0|R1 1 2|C1 2 0|L1 2 3|RL 3 0", "V1!,R1-,C1!,L1-,RL!,V1<R1,R1<C1,C1<L1,L1<RL,R1=L1"},
    {"V1 1 0|R1 1 2|R2 2 0|R3 1 3|R4 3 0|R5 2 3",
     "R1!,R3!,R5-,R1=R3,R2=R4,R1<R5,R5<R3,R1^R5,V1<R1"},
    {"V1 in 0|R1 in a|R2 a out|C3 a 0|C1 in b|C2 b out|R3 b 0", "R1=R2,C1=C2,C3!,R3!,R1<R2"},
    {"V1 in 0|R1 in m|R2 m out|O1 0 m out", "V1<R1,R1<O1,R2^O1,R2-"},
    {"V1 in 0|O1 in m out|Rf m out|Rg m 0", "Rf^O1,V1<O1,Rg<O1"},
    {"V1 a 0|V2 b 0|R1 a s|R2 b s|Rf s out|O1 0 s out", "R1^R2,V1<R1,V2<R2,R2<O1,Rf^O1"},
    {"V1 a 0|V2 b 0|R1 a m|R2 m out|R3 b p|R4 p 0|O1 p m out", "R1^R3,R4!,R2^O1,V2<R3,R3<O1"},
    {"V1 in 0|R1 in a|R2 a p|C1 a out|C2 p 0|O1 p out out", "R1=R2,R2<O1,C1^O1,C2!"},
    {"V1 in 0|R1 in a|C1 a 0|R2 a out|R3 a m|C2 m out|O1 0 m out", "R1=R3,R2^C2,C2^O1"},
    {"Vcc p 0 9|V1 in 0 AC|C1 in b|R1 p b|R2 b 0|Rc p c|Re e 0|Q1 b c e|C2 c out|RL out 0",
     "V1<C1,C1<R1,R1<Q1,R1^R2,Rc^Q1,Q1^Re,Q1<C2,C2<RL"},
    {"Vcc p 0 9|V1 a 0 AC|V2 b 0 AC|Q1 a c e|Q2 b d e|R1 p c|R2 p d|I1 e 0",
     "Q1=Q2,R1=R2,Q1<I1,I1<Q2,Q1^I1,V1<Q1,Q2<V2"},
    {"Vcc p 0 9|V1 in 0 AC|C1 in a|R1 p b|R2 b a 4.7k|R3 a 0|Cb b 0|Q1 a x 0|Q2 b out x|Rc p out",
     "Rc^Q2,Q2^Q1,Q1|Q2,R1^R2,R2^R3,Cb<Q2"},
    {"Vs 1 0|Rs 1 b|Rpi b 0|Cmu b c|G1 c 0 b 0|RL c 0", "Rpi<Cmu,Cmu<G1,G1<RL,Rpi=G1"},
    {"Vs 1 0|Rs 1 b|R1 b 0|Rpi b e|G1 c e b e|Ro c e|Re e 0|Rc c 0",
     "R1<Rpi,Rpi=G1,G1=Ro,Ro<Rc,G1^Re"},
    {"V1 1 0|R1 1 2|L1 2 0|L2 3 0|K1 L1 L2|R2 3 0", "L1=L2,L1<L2,L2<R2"},
    {"V1 a 0|V2 b 0|O1 a c x|O2 b d y|R1 x c|Rg c d|R2 d y|R3 x m|R4 m out|R5 y p|R6 p 0|O3 p m "
     "out",
     "O1^R1,R1^Rg,Rg^R2,R2^O2,O2<O3,Rg!"},
    {"T1 1 0 2 0 z0=70 td=1|T2 1 0 3 0 z0=70 td=1|R1 2 3", "T1-,T2-,R1!,T1^R1,R1^T2,T2<R1"}};

static const Part *part_named(const Drawing *drawing, const char *name) {
    for (size_t i = 0; i < drawing->part_count; i++)
        if (string_equal(drawing->parts[i].element->name, name)) return &drawing->parts[i];
    ck_abort_msg("no part %s", name);
    return NULL;
}

static bool holds(const Drawing *drawing, const char *claim) {
    size_t length = strcspn(claim, "<^=|-!");
    const Part *a = part_named(drawing, string_slice(ctx, claim, length));
    char sign = claim[length];
    if (sign == '-' || sign == '!') return (a->along.y == 0) == (sign == '-');
    Spot b = part_named(drawing, claim + length + 1)->at;
    if (sign == '|') return a->at.x == b.x;
    return sign == '<' ? a->at.x < b.x : sign == '^' ? a->at.y < b.y : a->at.y == b.y;
}

START_TEST(textbook_circuits_look_as_in_a_textbook) {
    for (size_t i = 0; i < COUNT_OF(TEXTBOOK); i++) {
        const char *netlist = TEXTBOOK[i].netlist;
        const Circuit *circuit = circuit_of(netlist);
        const Drawing *drawing = checked(circuit, netlist);
        StringList claims = string_split(ctx, TEXTBOOK[i].claims, ',');
        for (size_t k = 0; k < claims.count; k++)
            ck_assert_msg(holds(drawing, claims.items[k]), "%s in %s", claims.items[k], netlist);
        /* Each node is named once, so all of it is wired. */
        ck_assert_msg(drawing->names.count == circuit->nodes.count - 1, "names in %s", netlist);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, random_circuits_are_true_and_clear);
    tcase_add_test(tests, the_order_of_lines_does_not_matter);
    tcase_add_test(tests, a_line_on_a_supply_keeps_its_words_clear);
    tcase_add_test(tests, the_ua741_is_true);
    tcase_add_test(tests, textbook_circuits_look_as_in_a_textbook);
}
