#include "circuit/edit/simplify/graph.h"

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/immittance.h"
#include "circuit/edit/naming.h"

/* The low bits of the traits are the mode of a source. */
enum { TRAIT_IN_T = 4, TRAIT_IN_S = 8, TRAIT_STARTS = 16 };
enum { LONGEST_VALUE = 10000000 };

static void link_end(Graph *graph, End end) {
    Vertex *vertex = &graph->vertices[graph_node_at(graph, end)];
    Branch *branch = graph_branch_at(graph, end);
    branch->next[end % 2] = vertex->first;
    branch->previous[end % 2] = NOT_FOUND;
    if (vertex->first != NOT_FOUND)
        graph_branch_at(graph, vertex->first)->previous[vertex->first % 2] = end;
    vertex->first = end;
    vertex->degree++;
}

static void unlink_end(Graph *graph, End end) {
    Vertex *vertex = &graph->vertices[graph_node_at(graph, end)];
    End next = graph_next_end(graph, end),
        previous = graph_branch_at(graph, end)->previous[end % 2];
    if (next != NOT_FOUND) graph_branch_at(graph, next)->previous[next % 2] = previous;
    if (previous != NOT_FOUND)
        graph_branch_at(graph, previous)->next[previous % 2] = next;
    else
        vertex->first = next;
    vertex->degree--;
}

void graph_move_end(Graph *graph, End end, Node node) {
    unlink_end(graph, end);
    graph_branch_at(graph, end)->element.pins[end % 2] = node;
    link_end(graph, end);
}

void graph_enqueue(Context *ctx, Graph *graph, size_t branch) {
    if (graph->branches.items[branch].waiting) return;
    graph->branches.items[branch].waiting = true;
    LIST_PUSH(ctx, graph->queue, branch);
}

size_t graph_add(Context *ctx, Graph *graph, Branch branch) {
    size_t index = graph->branches.count;
    branch.alive = true;
    branch.waiting = false;
    LIST_PUSH(ctx, graph->branches, branch);
    link_end(graph, 2 * index);
    link_end(graph, 2 * index + 1);
    graph_enqueue(ctx, graph, index);
    return index;
}

void graph_remove(Context *ctx, Graph *graph, size_t branch) {
    unlink_end(graph, 2 * branch);
    unlink_end(graph, 2 * branch + 1);
    graph->branches.items[branch].alive = false;
    amount_release(ctx, &graph->branches.items[branch].amount);
}

/* Sources add only where they start at the same time and are written in the same variable. An
 * initial condition that is left out is 0, unless a source has been on: then it is unknown here. */
static unsigned traits_of(Context *ctx, const Element *element, bool starts_charged) {
    if (!element_is_source(element))
        return starts_charged && element_setting(element, SETTING_IC) ? TRAIT_STARTS : 0;
    const Expr *value = element->value;
    if (value && value->has_symbol) {
        if (expr_contains(ctx, value, expr_t(ctx))) return TRAIT_IN_T;
        if (expr_contains(ctx, value, expr_s(ctx))) return TRAIT_IN_S | element->mode;
    }
    return element->mode == SOURCE_UNMARKED && value ? SOURCE_DC : element->mode;
}

static bool can_merge(const Element *element) {
    if (element->pins[0] == element->pins[1]) return false;
    if (!element_is_source(element)) return element_is_passive(element);
    return !element->waveform && !element_setting(element, SETTING_PORT);
}

static void add_element(Context *ctx, Graph *graph, size_t index, bool starts_charged) {
    Branch *branch = &graph->branches.items[index];
    const Element *element = &branch->element;
    const ElementType *type = element_type(element->kind);
    for (unsigned k = type->two_terminal ? 2 : 0; k < type->pin_count; k++)
        graph->vertices[element->pins[k]].anchored = true;
    if (!type->two_terminal) return;
    branch->alive = true;
    branch->fixed |= !can_merge(element);
    link_end(graph, 2 * index);
    link_end(graph, 2 * index + 1);
    if (branch->fixed) return;
    branch->amount = amount_of(element_value_or_name(ctx, element));
    branch->traits = traits_of(ctx, element, starts_charged);
}

Graph graph_new(Context *ctx, const Circuit *circuit, const bool *anchored, const bool *fixed) {
    Graph graph = {.circuit = circuit,
                   .home = ctx->current,
                   .vertices = NEW_ARRAY(ctx, Vertex, circuit->nodes.count)};
    for (size_t n = 0; n < circuit->nodes.count; n++)
        graph.vertices[n] = (Vertex){.first = NOT_FOUND, .anchored = anchored[n]};
    graph.branches.count = circuit->elements.count;
    graph.branches.items = NEW_ARRAY(ctx, Branch, graph.branches.count);
    bool starts_charged = circuit_starts_charged(ctx, circuit);
    IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t rank = 0; rank < order.count; rank++) {
        size_t i = order.items[rank];
        graph.branches.items[i] = (Branch){.element = circuit->elements.items[i],
                                           .rank = rank,
                                           .line = i,
                                           .label = i,
                                           .fixed = fixed[i]};
        add_element(ctx, &graph, i, starts_charged);
    }
    return graph;
}

/* A Z has no initial condition, and cannot be an open circuit. */
static bool fits_impedance(const Branch *branch) {
    const Expr *ic = element_setting(&branch->element, SETTING_IC);
    return element_is_passive(&branch->element) && branch->traits == 0 && (!ic || expr_is(ic, 0)) &&
           !(kind_adds_in_parallel(branch->element.kind) && amount_is_zero(branch->amount));
}

bool graph_alike(const Graph *graph, const Branch *a, const Branch *b) {
    if (a->fixed || b->fixed) return false;
    if (a->element.kind != b->element.kind)
        return graph->mix_kinds && fits_impedance(a) && fits_impedance(b);
    return a->traits == b->traits && element_setting(&a->element, SETTING_PHASE) ==
                                         element_setting(&b->element, SETTING_PHASE);
}

Amount branch_amount_as(Context *ctx, const Branch *branch, ElementKind kind) {
    if (branch->element.kind == kind) return branch->amount;
    const Expr *value = amount_formula(ctx, branch->amount);
    return amount_of(impedance_of_value(ctx, branch->element.kind, value));
}

void graph_record(Context *ctx, Graph *graph, size_t index, const char *how, IndexList parts) {
    Branch *branch = &graph->branches.items[index];
    branch->element.name = NULL;
    branch->element.origin = (Origin){0};
    if (!steps_wanted(ctx)) return;
    parts.items = COPY_ARRAY(ctx, size_t, parts.items, parts.count);
    Move move = {how, parts, branch->element};
    move.made.value = value_tidied(ctx, amount_formula(ctx, branch->amount));
    branch->label = graph->circuit->elements.count + graph->moves.count;
    LIST_PUSH(ctx, graph->moves, move);
}

static void write_steps(Context *ctx, Graph *graph, Namer *namer) {
    const Circuit *circuit = graph->circuit;
    size_t originals = circuit->elements.count, passing = 0;
    for (size_t i = 0; i < graph->moves.count; i++) {
        Move *move = &graph->moves.items[i];
        char letter = element_type(move->made.kind)->letter;
        if (!move->made.name)
            move->made.name =
                namer_claim(ctx, namer, string_printf(ctx, "%c_t%zu", letter, ++passing));
        StringList names = {0};
        for (size_t k = 0; k < move->parts.count; k++) {
            size_t label = move->parts.items[k];
            LIST_PUSH(ctx, names,
                      label < originals ? circuit->elements.items[label].name
                                        : graph->moves.items[label - originals].made.name);
        }
        step(ctx, move->made.value, "%s %s make %s, between nodes %s and %s",
             string_enumerate(ctx, names, "and"), move->how, move->made.name,
             circuit->nodes.items[move->made.pins[0]], circuit->nodes.items[move->made.pins[1]]);
    }
}

/* A node that has changed its voltage must not answer to its old name. */
static const Node *rename_shifted(Context *ctx, const Graph *graph, Circuit *result) {
    const Circuit *circuit = graph->circuit;
    Node *nodes = NEW_ARRAY(ctx, Node, circuit->nodes.count);
    for (Node n = 0; n < circuit->nodes.count; n++) {
        nodes[n] = n;
        if (!graph->vertices[n].shifted || graph->vertices[n].degree == 0) continue;
        const char *old = circuit->nodes.items[n];
        nodes[n] = circuit_fresh_node(ctx, result, string_printf(ctx, "%s_eq", old));
        step(ctx, NULL, "Node %s has another voltage now, and is called %s", old,
             result->nodes.items[nodes[n]]);
    }
    return nodes;
}

static int compare_ranks(const void *a, const void *b, const void *data) {
    const Branch *branches = data;
    size_t x = branches[*(const size_t *)a].rank, y = branches[*(const size_t *)b].rank;
    return (x > y) - (x < y);
}

static int compare_lines(const void *a, const void *b, const void *data) {
    const Branch *branches = data;
    size_t x = branches[*(const size_t *)a].line, y = branches[*(const size_t *)b].line;
    return (x > y) - (x < y);
}

static void name_made_branch(Context *ctx, Graph *graph, Branch *branch, Namer *namer) {
    branch->element.name = namer_equivalent(ctx, namer, branch->element.kind);
    branch->element.value = value_tidied(ctx, amount_formula(ctx, branch->amount));
    if (branch->element.value->count > 0 &&
        value_length(ctx, branch->element.value) > LONGEST_VALUE)
        fail(
            ctx, ERROR_LIMIT,
            "the value of %s is past the limit of %d written symbols; give the elements values, or "
            "ask 'impedance' for a nested formula",
            branch->element.name, LONGEST_VALUE);
    if (element_is_source(&branch->element) && branch->traits == SOURCE_UNMARKED)
        note_counts_as_dc(ctx, branch->element.name);
    if (steps_wanted(ctx))
        graph->moves.items[branch->label - graph->circuit->elements.count].made.name =
            branch->element.name;
}

const Circuit *graph_finish(Context *ctx, Graph *graph) {
    Branch *branches = graph->branches.items;
    IndexList left = {0};
    for (size_t i = 0; i < graph->branches.count; i++)
        if (branches[i].alive || !element_type(branches[i].element.kind)->two_terminal)
            LIST_PUSH(ctx, left, i);
    sort(ctx, left.items, left.count, sizeof(size_t), compare_ranks, branches);
    Namer namer = namer_new(ctx, graph->circuit);
    for (size_t i = 0; i < left.count; i++)
        if (!branches[left.items[i]].element.name)
            name_made_branch(ctx, graph, &branches[left.items[i]], &namer);
    write_steps(ctx, graph, &namer);
    Circuit *result = circuit_outline(ctx, graph->circuit);
    const Node *nodes = rename_shifted(ctx, graph, result);
    sort(ctx, left.items, left.count, sizeof(size_t), compare_lines, branches);
    for (size_t i = 0; i < left.count; i++) {
        Element element = branches[left.items[i]].element;
        for (unsigned k = 0; k < MAX_PINS; k++) element.pins[k] = nodes[element.pins[k]];
        circuit_add(ctx, result, element);
    }
    return result;
}
