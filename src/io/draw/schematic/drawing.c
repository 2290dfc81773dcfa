/* From a circuit to its drawing: plan, place, wire, add rails, name. */
#include "io/draw/schematic/drawing.h"

#include <string.h>

enum { MOST_FITTED_PARTS = 48, PAGE_MARGIN = 10, WIDEST_COUPLING = 7 * PITCH };

/* TeX's dimensions end at 5.7 m, and the numbers in a coordinate at 16383. */
static const Box TEX_PAGE = {-6000, -6000, 16000, 16000};

static void add_pin_marks(Context *ctx, Drawing *drawing, const Plan *plan, const Part *part) {
    for (unsigned k = 0; k < part->pin_count; k++) {
        Spot at = part_pin(part, k);
        PinMark mark = part->pins[k].mark;
        if (mark == MARK_GROUND)
            LIST_PUSH(ctx, drawing->grounds,
                      (Stroke){at, spot_step(at, part_mark_direction(part, k), 1)});
        if (mark == MARK_NONE || mark == MARK_GROUND) continue;
        if (plan_is_signal(plan, part->pins[k].node)) continue;
        LIST_PUSH(ctx, drawing->names, (NodeName){part_pin_label(part, k), at});
        if (mark == MARK_SUPPLY) LIST_PUSH(ctx, drawing->bars, at);
        if (mark == MARK_TAG) LIST_PUSH(ctx, drawing->terminals, at);
    }
}

static void add_rail_marks(Context *ctx, Drawing *drawing, RailMarkList marks) {
    for (size_t i = 0; i < marks.count; i++) {
        RailMark mark = marks.items[i];
        if (mark.node == GROUND)
            LIST_PUSH(ctx, drawing->grounds, (Stroke){mark.at, spot_step(mark.at, mark.way, 1)});
        else
            LIST_PUSH(ctx, drawing->names, (NodeName){mark.name, mark.at});
    }
}

/* The number of wires, leads and ground symbols that leave a spot. */
static int arms_at(const Drawing *drawing, ClaimList wires, Spot spot, Node node) {
    int arms = 0;
    for (size_t i = 0; i < wires.count; i++) {
        Box box = wires.items[i].box;
        if (wires.items[i].node != node || !box_meets(box, box_between(spot, spot))) continue;
        arms += (wires.items[i].part != NULL) + (box.left < spot.x) + (box.right > spot.x) +
                (box.top < spot.y) + (box.bottom > spot.y);
    }
    for (size_t i = 0; node == GROUND && i < drawing->grounds.count; i++)
        arms += spot_equal(drawing->grounds.items[i].from, spot);
    return arms;
}

static void consider_dot(Context *ctx, Drawing *drawing, ClaimList wires, Spot spot, Node node) {
    if (arms_at(drawing, wires, spot, node) < 3) return;
    for (size_t i = 0; i < drawing->dots.count; i++)
        if (spot_equal(drawing->dots.items[i], spot)) return;
    LIST_PUSH(ctx, drawing->dots, spot);
}

/* Where two wires of one node cross they are joined, so one of them is made to end there. */
static void split_at_crossings(Context *ctx, ClaimList *wires) {
    for (size_t i = 0; i < wires->count; i++)
        for (size_t k = 0; k < wires->count; k++) {
            Claim level = wires->items[i], upright = wires->items[k];
            if (level.node != upright.node || level.box.left >= upright.box.left ||
                level.box.right <= upright.box.right || upright.box.top >= level.box.top ||
                upright.box.bottom <= level.box.bottom)
                continue;
            wires->items[i].box.right = level.box.left = upright.box.left;
            LIST_PUSH(ctx, *wires, level);
        }
}

static void add_wires(Context *ctx, Drawing *drawing, const Sketch *sketch) {
    ClaimList wires = {0};
    for (size_t i = 0; i < sketch->claims.count; i++)
        if (sketch->claims.items[i].kind == CLAIM_WIRE)
            LIST_PUSH(ctx, wires, sketch->claims.items[i]);
    split_at_crossings(ctx, &wires);
    for (size_t i = 0; i < wires.count; i++) {
        Box box = wires.items[i].box;
        Stroke wire = {{box.left, box.top}, {box.right, box.bottom}};
        consider_dot(ctx, drawing, wires, wire.from, wires.items[i].node);
        if (spot_equal(wire.from, wire.to)) continue;
        consider_dot(ctx, drawing, wires, wire.to, wires.items[i].node);
        LIST_PUSH(ctx, drawing->wires, wire);
    }
    for (size_t i = 0; i < drawing->grounds.count; i++)
        consider_dot(ctx, drawing, wires, drawing->grounds.items[i].from, GROUND);
}

static void add_label(Context *ctx, Drawing *drawing, Sketch *sketch, Label label) {
    LIST_PUSH(ctx, drawing->labels, label);
    LIST_PUSH(ctx, sketch->claims, claim_solid(label.box));
}

/* An arc over two windings that stand side by side, with the coupling's name above it. */
static bool try_arc(Context *ctx, Drawing *drawing, Sketch *sketch, const Element *coupling) {
    if (coupling->link_count != 2) return false;
    size_t first = plan_part_named(sketch->plan, coupling->links[0]);
    size_t second = plan_part_named(sketch->plan, coupling->links[1]);
    if (first == NO_PART || second == NO_PART) return false;
    const Part *a = &drawing->parts[first], *b = &drawing->parts[second];
    if (a->along.x || b->along.x || a->at.y != b->at.y) return false;
    Box span = box_between(a->at, b->at);
    if (span.right - span.left > WIDEST_COUPLING) return false;
    Stroke arc = {{span.left + 6, span.top - 2 * PITCH - 6},
                  {span.right - 6, span.top - 2 * PITCH - 6}};
    Spot top = {(span.left + span.right) / 2, arc.from.y - COUPLING_RISE - LINE_HEIGHT - 3};
    Label label = phrase_place(phrase_of_coupling(ctx, coupling, false), top, ALIGN_CENTRE);
    Claim room = claim_solid(box_union(box_grown(label.box, 2), box_between(arc.from, arc.to)));
    if (!claims_admit(sketch->claims, room)) return false;
    LIST_PUSH(ctx, drawing->couplings, arc);
    LIST_PUSH(ctx, drawing->labels, label);
    LIST_PUSH(ctx, sketch->claims, room);
    return true;
}

/* Any other coupling is stated under the drawing. */
static void add_couplings(Context *ctx, Drawing *drawing, Sketch *sketch) {
    const Circuit *circuit = sketch->plan->circuit;
    IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        if (element->kind != ELEMENT_COUPLING || try_arc(ctx, drawing, sketch, element)) continue;
        Box bounds = claims_bounds(sketch->claims);
        Spot top = {(bounds.left + bounds.right) / 2, bounds.bottom + PAGE_MARGIN / 2};
        add_label(ctx, drawing, sketch,
                  phrase_place(phrase_of_coupling(ctx, element, true), top, ALIGN_CENTRE));
    }
}

static const Drawing *draw_in_style(Context *ctx, const Circuit *circuit, SketchStyle style) {
    Plan plan = plan_new(ctx, circuit);
    Sketch sketch = sketch_new(ctx, &plan, style);
    Drawing *drawing = NEW(ctx, Drawing);
    RailMarkList marks = {0};
    *drawing = (Drawing){.title = circuit->title, .parts = plan.parts, .part_count = plan.count};
    sketch_route(ctx, &sketch);
    drawing_add_terminals(ctx, drawing, &sketch);
    sketch_add_supplies(ctx, &sketch);
    sketch_add_rails(ctx, &sketch, &marks);
    add_rail_marks(ctx, drawing, marks);
    add_couplings(ctx, drawing, &sketch);
    if (!drawing_add_names(ctx, drawing, &sketch)) return NULL;
    for (size_t i = 0; i < plan.count; i++) {
        part_add_labels(ctx, &plan.parts[i], &drawing->labels);
        add_pin_marks(ctx, drawing, &plan, &plan.parts[i]);
    }
    add_wires(ctx, drawing, &sketch);
    drawing->bounds = box_grown(claims_bounds(sketch.claims), PAGE_MARGIN);
    return drawing;
}

static bool is_within_limits(Context *ctx, const Circuit *circuit) {
    if (circuit->elements.count > SCHEMATIC_MAX_ELEMENTS) return false;
    IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    for (size_t i = 0; i < nodes.count; i++)
        if (strlen(circuit->nodes.items[nodes.items[i]]) > SCHEMATIC_MAX_NAME) return false;
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (strlen(circuit->elements.items[i].name) > SCHEMATIC_MAX_NAME) return false;
    return true;
}

const Drawing *drawing_new(Context *ctx, const Circuit *circuit) {
    if (!is_within_limits(ctx, circuit)) return NULL;
    if (circuit->elements.count > MOST_FITTED_PARTS)
        return draw_in_style(ctx, circuit, STYLE_SHELVED);
    const Drawing *drawing = draw_in_style(ctx, circuit, STYLE_TIDY);
    return drawing ? drawing : draw_in_style(ctx, circuit, STYLE_TAGGED);
}

const char *schematic_svg(Context *ctx, const Circuit *circuit, SchematicForm form) {
    const Drawing *drawing = drawing_new(ctx, circuit);
    return drawing ? drawing_to_svg(ctx, drawing, form) : NULL;
}

const char *schematic_circuitikz(Context *ctx, const Circuit *circuit, SchematicForm form) {
    const Drawing *drawing = drawing_new(ctx, circuit);
    if (!drawing || !box_holds(TEX_PAGE, drawing->bounds)) return NULL;
    return drawing_to_circuitikz(ctx, drawing, form);
}
