/* Which way the signal goes on from a node: along the longest path over what is not yet placed,
 * with a premium for amplifiers and for ending at the output or on an earlier group. In a
 * Sallen-Key filter that is the way through the op-amp, not the short cut through the capacitor.
 * Longest paths are hard, so the depth-first search stops after a fixed number of steps. */
#include "io/draw/schematic/sketch.h"

enum { MOST_STEPS = 400, LONGEST_PATH = 40, ACTIVE_WORTH = 5, ARRIVAL_WORTH = 1000 };

typedef struct {
    const Sketch *sketch;
    Node start;
    int heading, steps;
    size_t length;
    Node nodes[LONGEST_PATH];
    size_t parts[LONGEST_PATH];
} Search;

static bool has_visited(const Search *search, size_t part, Node node) {
    for (size_t i = 0; i < search->length; i++)
        if (search->parts[i] == part || search->nodes[i] == node) return true;
    return false;
}

static int worth_through(Search *search, size_t index, Node from);

static int worth_beyond(Search *search, size_t index, Node from, Node to) {
    const Sketch *sketch = search->sketch;
    const Plan *plan = sketch->plan;
    size_t group = sketch->node_group[to];
    bool active = plan->parts[index].shape != SHAPE_BIPOLE;
    int step = active ? ACTIVE_WORTH : 1, best = 0;
    if (to == from || has_visited(search, index, to)) return 0;
    if (group && group < sketch->group_count && to != search->start) return ARRIVAL_WORTH + step;
    if (group || !plan_is_signal(plan, to)) return active ? step : 0;
    if (!active && search->heading > 0 && plan_driver(plan, to) != NO_PART) return 0;
    if (to == plan->output) return ARRIVAL_WORTH + step;
    if (search->length == LONGEST_PATH || ++search->steps > MOST_STEPS) return step;
    search->parts[search->length] = index;
    search->nodes[search->length++] = from;
    for (size_t i = 0; i < plan->nets[to].parts.count; i++)
        best = greater(best, worth_through(search, plan->nets[to].parts.items[i], to));
    search->length--;
    return step + best;
}

static int worth_through(Search *search, size_t index, Node from) {
    const Part *part = &search->sketch->plan->parts[index];
    int best = 0;
    if (search->sketch->part_group[index]) return 0;
    for (unsigned k = 0; k < part->pin_count; k++)
        if (plan_passes(part, plan_pin_on(part, from), k, search->heading))
            best = greater(best, worth_beyond(search, index, from, part->pins[k].node));
    return best;
}

/* Whether a transistor stands on one that is still to come, as the upper one of a cascode does. */
static bool waits_for_another(const Sketch *sketch, const Part *part) {
    const Plan *plan = sketch->plan;
    Node emitter = part->pins[2].node;
    if (part->shape != SHAPE_TRANSISTOR || !plan_is_signal(plan, emitter)) return false;
    for (size_t i = 0; i < plan->nets[emitter].parts.count; i++) {
        const Part *other = &plan->parts[plan->nets[emitter].parts.items[i]];
        if (other != part && other->shape == SHAPE_TRANSISTOR && other->pins[1].node == emitter &&
            !sketch->part_group[other - plan->parts] && sketch->node_group[other->pins[0].node])
            return true;
    }
    return false;
}

int sketch_onward(const Sketch *sketch, Node node, Node start, int heading, Entry *entry) {
    const Plan *plan = sketch->plan;
    int best = 0;
    for (size_t i = 0; i < plan->nets[node].parts.count; i++) {
        size_t index = plan->nets[node].parts.items[i];
        const Part *part = &plan->parts[index];
        unsigned pin = plan_pin_on(part, node);
        if (sketch_posture(sketch, index, pin) != POSTURE_LYING) continue;
        if (waits_for_another(sketch, part)) continue;
        if (node == plan->output && part->shape == SHAPE_BIPOLE) continue;
        Search search = {.sketch = sketch, .start = start, .heading = heading};
        int worth = worth_through(&search, index, node);
        if (worth <= best) continue;
        best = worth;
        *entry = (Entry){index, pin, heading, POSTURE_LYING};
    }
    return best;
}
