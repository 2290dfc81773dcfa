#include "circuit/circuit.h"

#include "cas/base/text.h"

Circuit *circuit_new(Context *ctx) {
    Circuit *circuit = NEW(ctx, Circuit);
    circuit->node_index.caseless = circuit->element_index.caseless = true;
    LIST_PUSH(ctx, circuit->nodes, "0");
    name_map_put(ctx, &circuit->node_index, "0", GROUND);
    name_map_put(ctx, &circuit->node_index, "gnd", GROUND);
    return circuit;
}

void circuit_reserve(Context *ctx, Circuit *circuit, size_t elements) {
    if (circuit->elements.count > 0 || elements == 0) return;
    circuit->elements.items = block_resize(ctx, NULL, elements, sizeof(Element));
    circuit->elements.capacity = elements;
    name_map_reserve(ctx, &circuit->element_index, elements);
    name_map_reserve(ctx, &circuit->node_index, elements / 2);
}

static const char *keep_string(Context *ctx, const char *string, bool copy) {
    return string && copy ? string_copy(ctx, string) : string;
}

static Circuit *outline(Context *ctx, const Circuit *circuit, bool copy_strings) {
    Circuit *result = circuit_new(ctx);
    result->title = keep_string(ctx, circuit->title, copy_strings);
    result->defaults = circuit->defaults;
    for (size_t i = GROUND + 1; i < circuit->nodes.count; i++) {
        LIST_PUSH(ctx, result->nodes, keep_string(ctx, circuit->nodes.items[i], copy_strings));
        name_map_put(ctx, &result->node_index, result->nodes.items[i], i);
    }
    for (size_t i = 0; i < circuit->parameters.count; i++)
        LIST_PUSH(ctx, result->parameters, circuit->parameters.items[i]);
    return result;
}

Circuit *circuit_outline(Context *ctx, const Circuit *circuit) {
    return outline(ctx, circuit, false);
}

Circuit *circuit_revise(Context *ctx, const Circuit *circuit) {
    Circuit *result = COPY_ARRAY(ctx, Circuit, circuit, 1);
    result->elements.items =
        COPY_ARRAY(ctx, Element, circuit->elements.items, circuit->elements.count);
    result->elements.capacity = result->parameters.capacity = 0;
    return result;
}

static Element element_copy(Context *ctx, Element element) {
    element.name = string_copy(ctx, element.name);
    element.settings = COPY_ARRAY(ctx, Setting, element.settings, element.setting_count);
    const char **links = NEW_ARRAY(ctx, const char *, element.link_count);
    for (size_t i = 0; i < element.link_count; i++) links[i] = string_copy(ctx, element.links[i]);
    element.links = links;
    if (element.waveform) {
        const ExprList old = element.waveform->arguments;
        Waveform *waveform = COPY_ARRAY(ctx, Waveform, element.waveform, 1);
        waveform->arguments =
            (ExprList){COPY_ARRAY(ctx, const Expr *, old.items, old.count), old.count, 0};
        element.waveform = waveform;
    }
    return element;
}

Circuit *circuit_copy(Context *ctx, const Circuit *circuit) {
    Circuit *result = outline(ctx, circuit, true);
    const char *file = NULL, *file_copy = NULL;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        Element element = element_copy(ctx, circuit->elements.items[i]);
        if (element.origin.file != file) {
            file = element.origin.file;
            file_copy = keep_string(ctx, file, true);
        }
        element.origin.file = file_copy;
        circuit_add(ctx, result, element);
    }
    return result;
}

void circuit_gather_formulas(Context *ctx, const Circuit *circuit, ExprList *formulas) {
    for (size_t i = 0; i < circuit->parameters.count; i++) {
        LIST_PUSH(ctx, *formulas, circuit->parameters.items[i].symbol);
        LIST_PUSH(ctx, *formulas, circuit->parameters.items[i].value);
    }
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element->value) LIST_PUSH(ctx, *formulas, element->value);
        for (size_t k = 0; k < element->setting_count; k++)
            LIST_PUSH(ctx, *formulas, element->settings[k].value);
        for (size_t k = 0; element->waveform && k < element->waveform->arguments.count; k++)
            LIST_PUSH(ctx, *formulas, element->waveform->arguments.items[k]);
    }
}

bool circuit_find_node(const Circuit *circuit, const char *name, Node *node) {
    const size_t index = name_map_get(&circuit->node_index, name);
    if (index != NOT_FOUND) *node = (Node)index;
    return index != NOT_FOUND;
}

Node circuit_node(Context *ctx, Circuit *circuit, const char *name) {
    Node node = (Node)circuit->nodes.count;
    if (circuit_find_node(circuit, name, &node)) return node;
    LIST_PUSH(ctx, circuit->nodes, name);
    name_map_put(ctx, &circuit->node_index, name, node);
    return node;
}

const Element *circuit_find_element(const Circuit *circuit, const char *name) {
    const size_t index = name_map_get(&circuit->element_index, name);
    return index == NOT_FOUND ? NULL : &circuit->elements.items[index];
}

const Element *circuit_element_not_node(const Circuit *circuit, const char *name) {
    const Element *element = circuit_find_element(circuit, name);
    Node node;
    if (!element || string_equal(element->name, name)) return element;
    return circuit_find_node(circuit, name, &node) ? NULL : element;
}

void circuit_add(Context *ctx, Circuit *circuit, Element element) {
    const Element *twin = circuit_find_element(circuit, element.name);
    if (twin) {
        const Origin first = twin->origin;
        fail(ctx, ERROR_INPUT, "%sthe name %s is used twice%s", origin_prefix(ctx, element.origin),
             element.name,
             first.file ? string_printf(ctx, "; %s is already at %s:%u", twin->name, first.file,
                                        (unsigned)first.line)
                        : "");
    }
    LIST_PUSH(ctx, circuit->elements, element);
    name_map_put(ctx, &circuit->element_index, element.name, circuit->elements.count - 1);
}

Circuit *circuit_with_element(Context *ctx, const Circuit *circuit, Element element) {
    Circuit *result = circuit_outline(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++)
        circuit_add(ctx, result, circuit->elements.items[i]);
    while (circuit_find_element(circuit, element.name))
        element.name = string_printf(ctx, "%s_", element.name);
    circuit_add(ctx, result, element);
    return result;
}

const size_t *circuit_pin_counts(Context *ctx, const Circuit *circuit) {
    size_t *counts = NEW_ARRAY(ctx, size_t, circuit->nodes.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        for (size_t k = 0; k < element_type(element->kind)->pin_count; k++)
            counts[element->pins[k]]++;
    }
    return counts;
}

static int compare_nodes(const void *a, const void *b, const void *data) {
    const char *const *names = data;
    return name_compare(names[*(const size_t *)a], names[*(const size_t *)b]);
}

IndexList circuit_sorted_nodes(Context *ctx, const Circuit *circuit) {
    const size_t *counts = circuit_pin_counts(ctx, circuit);
    IndexList nodes = {0};
    for (size_t i = GROUND + 1; i < circuit->nodes.count; i++)
        if (counts[i]) LIST_PUSH(ctx, nodes, i);
    sort(ctx, nodes.items, nodes.count, sizeof *nodes.items, compare_nodes, circuit->nodes.items);
    return nodes;
}

static int compare_elements(const void *a, const void *b, const void *data) {
    const Element *elements = data;
    return name_compare(elements[*(const size_t *)a].name, elements[*(const size_t *)b].name);
}

IndexList circuit_sorted_elements(Context *ctx, const Circuit *circuit) {
    const size_t count = circuit->elements.count;
    const IndexList order = {NEW_ARRAY(ctx, size_t, count), count, 0};
    for (size_t i = 0; i < count; i++) order.items[i] = i;
    sort(ctx, order.items, count, sizeof *order.items, compare_elements, circuit->elements.items);
    return order;
}

StringList circuit_element_names(Context *ctx, const Circuit *circuit) {
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    StringList names = {0};
    for (size_t i = 0; i < order.count; i++)
        LIST_PUSH(ctx, names, circuit->elements.items[order.items[i]].name);
    return names;
}

/* The nearest spelling, or else what there is. */
static const char *hint(Context *ctx, const char *name, StringList names, const char *plural) {
    if (name_nearest(name, names)) return name_suggestion(ctx, name, names);
    if (names.count == 0) return "";
    return string_printf(ctx, "; the %s are %s", plural, string_enumerate(ctx, names, "and"));
}

Node circuit_require_node(Context *ctx, const Circuit *circuit, const char *name) {
    Node node;
    if (circuit_find_node(circuit, name, &node) &&
        (node == GROUND || circuit_pin_counts(ctx, circuit)[node]))
        return node;
    const IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    StringList names = {0};
    for (size_t i = 0; i < nodes.count; i++)
        LIST_PUSH(ctx, names, circuit->nodes.items[nodes.items[i]]);
    fail(ctx, ERROR_INPUT, "there is no node %s%s", name, hint(ctx, name, names, "nodes"));
}

const Element *circuit_require_element(Context *ctx, const Circuit *circuit, const char *name) {
    const Element *element = circuit_find_element(circuit, name);
    if (element) return element;
    fail(ctx, ERROR_INPUT, "there is no element %s%s", name,
         hint(ctx, name, circuit_element_names(ctx, circuit), "elements"));
}

static void check_link(Context *ctx, const Circuit *circuit, const Element *element, size_t link) {
    const char *name = element->links[link];
    const Element *target = circuit_find_element(circuit, name);
    const bool couples = element->kind == ELEMENT_COUPLING;
    const char *fault = NULL;
    if (!target)
        fault = string_printf(ctx, ", which is not in the circuit%s",
                              name_suggestion(ctx, name, circuit_element_names(ctx, circuit)));
    else if (couples && target->kind != ELEMENT_INDUCTOR)
        fault = ", which is not an inductor";
    else if (!element_type(target->kind)->two_terminal)
        fault = ", which does not have two terminals";
    for (size_t k = 0; k < link && !fault; k++)
        if (string_equal_caseless(element->links[k], name)) fault = " with itself";
    if (fault)
        fail(ctx, ERROR_INPUT, "%s%s %s %s%s", origin_prefix(ctx, element->origin), element->name,
             couples ? "couples" : "is controlled by the current in", name, fault);
}

void circuit_check_links(Context *ctx, const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++)
        for (size_t k = 0; k < circuit->elements.items[i].link_count; k++)
            check_link(ctx, circuit, &circuit->elements.items[i], k);
}
