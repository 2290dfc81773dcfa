/* Making the DC network of a circuit. Each site starts as a wire, which gives it a current and a
 * row; the wire's own law is then struck out. */
#include "mna/operating/network.h"

#include "cas/base/partition.h"
#include "cas/base/text.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/naming.h"
#include "circuit/model/steady.h"

typedef struct {
    Network *network;
    Circuit *linear;
    IndexList wires; /* by site: its element in `linear` */
    Partition shorted, connected;
    const size_t *link_counts;
    bool devices_only;
} Builder;

static void add(Context *ctx, Builder *builder, Element element) {
    if (element.value && element.value->has_symbol) builder->network->symbolic = true;
    circuit_add(ctx, builder->linear, element);
}

static Element plain(const char *name, ElementKind kind, Node a, Node b, const Expr *value) {
    return (Element){.name = name, .kind = kind, .pins = {a, b}, .value = value};
}

/* From pin `from` to pin `to`, or the other way for a PNP or PMOS transistor. */
static Element directed(const Element *device, const char *name, ElementKind kind, unsigned from,
                        unsigned to) {
    return plain(name, kind, device->pins[device->p_type ? to : from],
                 device->pins[device->p_type ? from : to], NULL);
}

static void add_site(Context *ctx, Builder *builder, Site site, unsigned from, unsigned to) {
    Network *network = builder->network;
    const Expr *figures[] = {site.knee, site.gain, element_setting(site.device, SETTING_RON),
                             element_setting(site.device, SETTING_ROFF),
                             element_setting(site.device, SETTING_LAMBDA)};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        if (figures[i] && figures[i]->has_symbol) network->symbolic = true;
    network->channel_count += site.kind == SITE_CHANNEL;
    LIST_PUSH(ctx, network->sites, site);
    LIST_PUSH(ctx, builder->wires, builder->linear->elements.count);
    add(ctx, builder, directed(site.device, site.name, ELEMENT_WIRE, from, to));
}

static void add_transport(Context *ctx, Builder *builder, const Site *junction, const Expr *beta,
                          unsigned from, unsigned to) {
    const char *name = string_printf(ctx, "the current controlled by %s", junction->name);
    Element source = directed(junction->device, name, ELEMENT_CCCS, from, to);
    source.value = beta;
    source.links = COPY_ARRAY(ctx, const char *, &junction->name, 1);
    source.link_count = 1;
    add(ctx, builder, source);
}

static void add_bjt(Context *ctx, Builder *builder, const Element *bjt) {
    const Expr *vbe = device_setting(ctx, bjt, SETTING_VBE), *beta = device_value(ctx, bjt);
    Site emitter = {.kind = SITE_EMITTER,
                    .device = bjt,
                    .name = string_printf(ctx, "the base-emitter junction of %s", bjt->name),
                    .knee = vbe,
                    .gain = beta,
                    .state = STATE_ON};
    Site collector = {.kind = SITE_COLLECTOR,
                      .device = bjt,
                      .name = string_printf(ctx, "the base-collector junction of %s", bjt->name),
                      .knee = expr_subtract(ctx, vbe, device_saturation_voltage(ctx)),
                      .gain = expr_integer(ctx, 2),
                      .state = STATE_OFF};
    add_site(ctx, builder, emitter, PIN_BASE, PIN_EMITTER);
    add_site(ctx, builder, collector, PIN_BASE, PIN_COLLECTOR);
    add_transport(ctx, builder, &emitter, beta, PIN_COLLECTOR, PIN_EMITTER);
    add_transport(ctx, builder, &collector, expr_integer(ctx, 1), PIN_EMITTER, PIN_COLLECTOR);
}

static void add_mosfet(Context *ctx, Builder *builder, const Element *mosfet) {
    Site channel = {.kind = SITE_CHANNEL,
                    .device = mosfet,
                    .name = mosfet->name,
                    .knee = device_setting(ctx, mosfet, SETTING_VTH),
                    .gain = device_value(ctx, mosfet),
                    .state = STATE_SATURATION};
    add_site(ctx, builder, channel, PIN_DRAIN, PIN_SOURCE);
    add(ctx, builder,
        plain(string_printf(ctx, "the gate of %s", mosfet->name), ELEMENT_ADMITTANCE,
              mosfet->pins[PIN_GATE], mosfet->pins[PIN_SOURCE], expr_integer(ctx, 0)));
}

static void add_diode(Context *ctx, Builder *builder, const Element *diode) {
    Site junction = {.kind = SITE_DIODE,
                     .device = diode,
                     .name = diode->name,
                     .knee = device_value(ctx, diode),
                     .gain = expr_integer(ctx, 1),
                     .state = STATE_OFF};
    add_site(ctx, builder, junction, 0, 1);
}

/* False when the element is an open circuit. That stays as an admittance of 0, to be probed. */
static bool add_linear(Context *ctx, Builder *builder, Element element, bool controls) {
    Node a = element.pins[0], b = element.pins[1];
    Origin origin = element.origin;
    bool source = element_is_source(&element);
    Steady steady = element_at_dc(ctx, &element);
    if (steady == STEADY_SHORT && !source && builder->devices_only && !controls &&
        !partition_join(builder->shorted, a, b))
        steady = STEADY_OPEN;
    if (steady == STEADY_OPEN)
        element = plain(element.name, ELEMENT_ADMITTANCE, a, b, expr_integer(ctx, 0));
    else if (steady == STEADY_SHORT)
        element = plain(element.name, ELEMENT_WIRE, a, b, NULL);
    else if (element_type(element.kind)->has_value && element.kind != ELEMENT_OPAMP)
        element.value = element_value_or_name(ctx, &element);
    element.origin = origin;
    add(ctx, builder, element);
    return steady != STEADY_OPEN;
}

static void add_element(Context *ctx, Builder *builder, const Element *element, bool controls) {
    if (element->kind == ELEMENT_COUPLING) return;
    if (element->kind == ELEMENT_DIODE)
        add_diode(ctx, builder, element);
    else if (element->kind == ELEMENT_BJT)
        add_bjt(ctx, builder, element);
    else if (element->kind == ELEMENT_MOSFET)
        add_mosfet(ctx, builder, element);
    else if (!add_linear(ctx, builder, *element, controls))
        return;
    for (unsigned k = 1; k < element_type(element->kind)->pin_count; k++)
        partition_join(builder->connected, element->pins[0], element->pins[k]);
    if (element_is_device(element) || element->kind == ELEMENT_OPAMP || controls)
        partition_join(builder->connected, element->pins[0], GROUND);
}

static void ground_islands(Context *ctx, Builder *builder) {
    const Circuit *circuit = builder->network->circuit;
    IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    for (size_t i = 0; i < nodes.count; i++) {
        Node node = (Node)nodes.items[i];
        if (!partition_join(builder->connected, node, GROUND)) continue;
        const char *name = string_printf(ctx, "the tie of node %s", circuit->nodes.items[node]);
        add(ctx, builder, plain(name, ELEMENT_WIRE, node, GROUND, NULL));
    }
}

static const Mna *build_system(Context *ctx, const Builder *builder, ProbeList probes) {
    const Network *network = builder->network;
    ProbeList currents = {0};
    for (size_t i = 0; i < builder->wires.count; i++)
        LIST_PUSH(ctx, currents, (Probe){PROBE_CURRENT, .element = builder->wires.items[i]});
    for (size_t i = 0; i < probes.count; i++) {
        if (probes.items[i].kind != PROBE_CURRENT) continue;
        size_t place = network->places[probes.items[i].element];
        if (builder->linear->elements.items[place].kind == ELEMENT_CURRENT_SOURCE)
            LIST_PUSH(ctx, currents, (Probe){PROBE_CURRENT, .element = place});
    }
    return mna_build(ctx, builder->linear, currents.items, currents.count);
}

static void open_rows(Context *ctx, const Builder *builder) {
    Network *network = builder->network;
    const Mna *mna = network->mna;
    bool *open = NEW_ARRAY(ctx, bool, mna->system.order + 1);
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        const Node *ends = builder->linear->elements.items[builder->wires.items[i]].pins;
        site->row = mna->of_branch[builder->wires.items[i]];
        site->current = (Edge){site->row, 0};
        site->voltage = (Edge){mna->of_node[ends[0]], mna->of_node[ends[1]]};
        uint32_t gate = mna->of_node[site->device->pins[PIN_GATE]];
        site->gate = site->device->p_type ? (Edge){site->voltage.plus, gate}
                                          : (Edge){gate, site->voltage.minus};
        if (site_is_junction(site)) junction_set(ctx, site, site->state);
        open[site->row] = true;
    }
    network->base.order = mna->system.order;
    for (size_t i = 0; i < mna->system.stamps.count; i++) {
        Stamp stamp = mna->system.stamps.items[i];
        if (!open[stamp.row.plus] && !open[stamp.row.minus])
            LIST_PUSH(ctx, network->base.stamps, stamp);
    }
}

static void add_sources(Context *ctx, Network *network) {
    const Circuit *linear = network->mna->circuit;
    for (size_t i = 0; i < linear->elements.count; i++) {
        const Element *source = &linear->elements.items[i];
        if (element_is_source(source) && !expr_is(source->value, 0))
            mna_drive_source(ctx, network->mna, &network->drive, i, source->value);
    }
}

Network *network_new(Context *ctx, const Circuit *circuit, ProbeList probes, bool devices_only) {
    size_t *places = NEW_ARRAY(ctx, size_t, circuit->elements.count);
    Network *network = NEW(ctx, Network);
    *network = (Network){.circuit = circuit, .places = places};
    Builder builder = {.network = network,
                       .linear = circuit_outline(ctx, circuit),
                       .shorted = partition_new(ctx, circuit->nodes.count),
                       .connected = partition_new(ctx, circuit->nodes.count),
                       .link_counts = circuit_link_counts(ctx, circuit),
                       .devices_only = devices_only};
    IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t k = 0; k < order.count; k++) {
        size_t i = order.items[k];
        places[i] = builder.linear->elements.count;
        add_element(ctx, &builder, &circuit->elements.items[i], builder.link_counts[i] > 0);
    }
    if (devices_only) ground_islands(ctx, &builder);
    network->mna = build_system(ctx, &builder, probes);
    open_rows(ctx, &builder);
    add_sources(ctx, network);
    return network;
}

Vector network_probe(Context *ctx, const Network *network, Probe probe) {
    if (probe.kind == PROBE_VOLTAGE) return mna_probe(ctx, network->mna, probe);
    const Element *element = &network->circuit->elements.items[probe.element];
    probe.element = network->places[probe.element];
    if (!element_is_transistor(element)) return mna_probe(ctx, network->mna, probe);
    const uint32_t *rows = network->mna->of_branch + probe.element;
    Edge first = element->p_type ? (Edge){0, rows[0]} : (Edge){rows[0], 0};
    if (element->kind == ELEMENT_MOSFET) return edge_vector(ctx, first);
    Vector ic = {0};
    LIST_PUSH(ctx, ic, (Component){first, device_value(ctx, element)});
    LIST_PUSH(ctx, ic, (Component){{rows[1], 0}, expr_integer(ctx, element->p_type ? 2 : -2)});
    return ic;
}
