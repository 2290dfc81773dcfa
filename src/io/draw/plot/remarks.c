/* Placing the text of remarks. Each tries the places round its spot, and takes the one that covers
 * least of the curves and of the remarks before it. */
#include "io/draw/plot/sketch.h"

enum { GRID_TYPE_SIZE = 11, NEAR = 8, RING_GAP = 12, RINGS = 3 };
enum { COST_OF_COVERING_WORDS = 400, COST_OF_LEAVING_FRAME = 1000 };

#define DOT_RADIUS 3.5

static bool boxes_overlap(PixelBox a, PixelBox b) {
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

static PixelBox box_of_words(const SketchMark *mark) {
    const double width = sketch_words_width(mark->words, mark->size);
    const double left = mark->at.x - width * (double)mark->alignment / 2;
    return (PixelBox){left - 1, mark->at.y - mark->size + 1, left + width + 1, mark->at.y + 4};
}

/* The length of a line that lies in the box. */
static double length_within(Context *ctx, SpotList line, PixelBox box) {
    const Panel window = {.x = {.low = box.left, .high = box.right},
                          .y = {.low = box.top, .high = box.bottom}};
    const Strands strands = panel_clip(ctx, &window, line);
    double length = 0;
    for (size_t i = 0; i < strands.count; i++) {
        const Spot *spots = strands.items[i].items;
        for (size_t k = 1; k < strands.items[i].count; k++)
            length += hypot((spots[k].x - spots[k - 1].x) * (box.right - box.left),
                            (spots[k].y - spots[k - 1].y) * (box.bottom - box.top));
    }
    return length;
}

static double cost_of(Context *ctx, const PlotSketch *sketch, size_t first, PixelBox box) {
    double cost = 0;
    for (size_t i = first; i < sketch->marks.count; i++) {
        const SketchMark *mark = &sketch->marks.items[i];
        const PixelBox disc = {mark->at.x - mark->size, mark->at.y - mark->size,
                               mark->at.x + mark->size, mark->at.y + mark->size};
        if (mark->kind == MARK_LINE || mark->kind == MARK_AREA)
            cost += length_within(ctx, mark->spots, box) * (mark->ink == INK_GRID ? 0
                                                            : mark->width == 1    ? 0.2
                                                                                  : 3);
        else if (boxes_overlap(box, mark->kind == MARK_WORDS ? box_of_words(mark) : disc))
            cost += COST_OF_COVERING_WORDS;
    }
    return cost;
}

static void place_words(Context *ctx, PlotSketch *sketch, PixelBox frame, size_t first, Spot spot,
                        const char *words) {
    static const int ways[][2] = {{1, -1}, {-1, -1}, {1, 1},  {-1, 1},
                                  {1, 0},  {-1, 0},  {0, -1}, {0, 1}};
    SketchMark best = {0};
    double least = INFINITY;
    for (size_t i = 0; i < RINGS * COUNT_OF(ways); i++) {
        const int *way = ways[i % COUNT_OF(ways)];
        const size_t ring = i / COUNT_OF(ways);
        const double further = (double)ring * RING_GAP, gap = NEAR + further;
        const SketchMark mark = {
            MARK_WORDS,
            INK_BLACK,
            .at = {spot.x + way[0] * (NEAR + 1), spot.y + way[1] * (gap + 5) + 4},
            .size = SMALL_TYPE_SIZE,
            .words = words,
            .alignment = (Alignment)(1 - way[0]),
            .haloed = true};
        const PixelBox box = box_of_words(&mark);
        const double outside = fmax(fmax(frame.left - box.left, box.right - frame.right),
                                    fmax(frame.top - box.top, box.bottom - frame.bottom));
        const double cost = round(cost_of(ctx, sketch, first, box)) + 1.5 * further +
                            (outside > 0 ? COST_OF_LEAVING_FRAME + round(outside) : 0);
        if (cost < least) least = cost, best = mark;
    }
    LIST_PUSH(ctx, sketch->marks, best);
}

void sketch_add_remarks(Context *ctx, PlotSketch *sketch, const Panel *panel, PixelBox frame,
                        size_t first_trace) {
    const Remark *first = panel->remarks.items;
    for (size_t i = 0; i < panel->remarks.count; i++) {
        const Spot share = panel_share(panel, first[i].at), at = sketch_place(frame, share);
        if (!share_is_inside(share)) continue;
        if (first[i].style == REMARK_DOT)
            LIST_PUSH(ctx, sketch->marks,
                      (SketchMark){MARK_DOT, INK_BLACK, .at = at, .size = DOT_RADIUS});
        if (first[i].style == REMARK_GRID)
            sketch_add_words(ctx, sketch, (Spot){at.x, at.y + 4}, first[i].text, GRID_TYPE_SIZE,
                             ALIGN_MIDDLE)
                ->ink = INK_GREY;
    }
    for (size_t i = 0; i < panel->remarks.count; i++) {
        const Spot share = panel_share(panel, first[i].at);
        if (share_is_inside(share) && first[i].style != REMARK_GRID && first[i].text)
            place_words(ctx, sketch, frame, first_trace, sketch_place(frame, share), first[i].text);
    }
}
