/* The marks that traces become. */
#include "io/draw/plot/sketch.h"

#include <stdlib.h>

#include "io/print/unicode.h"

/* In pixels. */
#define CURVE_WIDTH 2
#define SYMBOL_RADIUS 5
#define ARROW_LENGTH 11
#define TOLERANCE 0.15
/* The mean width of a character, in sizes of its type. */
#define CHARACTER_WIDTH 0.56

/* Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. After the
 * last they repeat with dashes. */
static const uint32_t COLOURS[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                   0xE69F00, 0x56B4E9, 0x000000};
static const Dashes DASHES[] = {{0, 0}, {9, 4}, {2, 3}, {16, 5}};

uint32_t sketch_colour(int ink) {
    static const uint32_t greys[] = {0x222222, 0x6B6B6B, 0xD4D4D4, 0xEEEEEE, 0xFFFFFF};
    return ink < 0 ? greys[-ink - 1] : COLOURS[(size_t)ink % COUNT_OF(COLOURS)];
}

void sketch_write_length(Context *ctx, Text *out, double length) {
    const long tenths = lround(length * 10);
    text_printf(ctx, out, "%s%ld", tenths < 0 ? "-" : "", labs(tenths) / 10);
    if (tenths % 10) text_printf(ctx, out, ".%ld", labs(tenths) % 10);
}

Spot sketch_place(PixelBox frame, Spot share) {
    return (Spot){frame.left + share.x * (frame.right - frame.left),
                  frame.bottom - share.y * (frame.bottom - frame.top)};
}

double sketch_words_width(const char *words, double size) {
    return (double)unicode_width(words) * size * CHARACTER_WIDTH;
}

SketchMark *sketch_add_words(Context *ctx, PlotSketch *sketch, Spot at, const char *words,
                             double size, Alignment alignment) {
    const SketchMark mark = {MARK_WORDS,   INK_BLACK,      .at = at,
                             .size = size, .words = words, .alignment = alignment};
    LIST_PUSH(ctx, sketch->marks, mark);
    return &sketch->marks.items[sketch->marks.count - 1];
}

static void add_path(Context *ctx, PlotSketch *sketch, SketchMark mark, const Spot *spots,
                     size_t count) {
    mark.spots = (SpotList){COPY_ARRAY(ctx, Spot, spots, count), count, 0};
    LIST_PUSH(ctx, sketch->marks, mark);
}

void sketch_add_line(Context *ctx, PlotSketch *sketch, Spot from, Spot to, int ink) {
    const Spot ends[] = {{from.x, from.y}, {to.x, to.y}};
    add_path(ctx, sketch, (SketchMark){MARK_LINE, ink, .width = 1}, ends, COUNT_OF(ends));
}

static double distance(Spot a, Spot b) {
    return hypot(b.x - a.x, b.y - a.y);
}

static double distance_to_segment(Spot p, Spot a, Spot b) {
    const double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
    const double t = square > 0 ? ((p.x - a.x) * dx + (p.y - a.y) * dy) / square : 0;
    const double along = fmin(fmax(t, 0), 1);
    return distance(p, (Spot){a.x + along * dx, a.y + along * dy});
}

/* Leaves out the spots that no eye would miss (Douglas and Peucker): a stretch becomes its chord
 * if all of it is near that, and is otherwise split at its farthest spot. */
static SpotList thinned(Context *ctx, SpotList line) {
    enum { LONGEST_STRETCH = 1024 }; /* keeps the worst case linear */
    SpotList kept = {0};
    IndexList ends = {0};
    LIST_PUSH(ctx, kept, line.items[0]);
    for (size_t start = 0; start + 1 < line.count;) {
        const size_t reach = start + LONGEST_STRETCH;
        if (ends.count == 0) LIST_PUSH(ctx, ends, reach < line.count ? reach : line.count - 1);
        const size_t end = ends.items[ends.count - 1];
        size_t farthest = end;
        double most = TOLERANCE;
        for (size_t k = start + 1; k < end; k++) {
            const double off =
                distance_to_segment(line.items[k], line.items[start], line.items[end]);
            if (off > most * (1 + 1e-9)) most = off, farthest = k;
        }
        if (farthest != end) {
            LIST_PUSH(ctx, ends, farthest);
            continue;
        }
        LIST_PUSH(ctx, kept, line.items[end]);
        start = ends.items[--ends.count];
    }
    return kept;
}

/* Where a graph swings to and fro within one column of pixels, only its way in, its extremes and
 * its way out can be seen. */
static SpotList envelope_of(Context *ctx, SpotList line) {
    enum { FEW_SPOTS = 3000 };
    if (line.count < FEW_SPOTS) return line;
    SpotList kept = {0};
    LIST_PUSH(ctx, kept, line.items[0]);
    for (size_t k = 1; k + 1 < line.count;) {
        const double column = floor(line.items[k].x);
        size_t low = k, high = k;
        LIST_PUSH(ctx, kept, line.items[k]);
        for (; k + 1 < line.count && floor(line.items[k].x) == column; k++) {
            if (line.items[k].y < line.items[low].y) low = k;
            if (line.items[k].y > line.items[high].y) high = k;
        }
        LIST_PUSH(ctx, kept, line.items[low < high ? low : high]);
        LIST_PUSH(ctx, kept, line.items[low < high ? high : low]);
        LIST_PUSH(ctx, kept, line.items[k - 1]);
    }
    LIST_PUSH(ctx, kept, line.items[line.count - 1]);
    return kept;
}

/* An arrowhead part of the way along a line that is long enough for one. */
static void add_arrow(Context *ctx, PlotSketch *sketch, SpotList line, int ink) {
    double length = 0;
    for (size_t k = 1; k < line.count; k++) length += distance(line.items[k - 1], line.items[k]);
    if (length < 4 * ARROW_LENGTH) return;
    double left = 0.55 * length;
    size_t k = 1;
    for (; distance(line.items[k - 1], line.items[k]) < left; k++)
        left -= distance(line.items[k - 1], line.items[k]);
    const Spot a = line.items[k - 1], b = line.items[k];
    const double dx = (b.x - a.x) / distance(a, b), dy = (b.y - a.y) / distance(a, b);
    const double ahead = left + ARROW_LENGTH / 2.0, behind = ahead - ARROW_LENGTH, wing = 4.5;
    const Spot corners[] = {{a.x + ahead * dx, a.y + ahead * dy},
                            {a.x + behind * dx - wing * dy, a.y + behind * dy + wing * dx},
                            {a.x + behind * dx + wing * dy, a.y + behind * dy - wing * dx}};
    add_path(ctx, sketch, (SketchMark){MARK_AREA, .ink = ink}, corners, COUNT_OF(corners));
}

/* How often the colours have run out before this ink. */
static size_t round_of(int ink) {
    return ink < 0 ? 0 : (size_t)ink / COUNT_OF(COLOURS);
}

/* With each round of the colours, a symbol is larger, and a cross turns. */
static void add_symbol(Context *ctx, PlotSketch *sketch, const Trace *trace, Spot at) {
    const double round = (double)round_of(trace->ink), radius = SYMBOL_RADIUS + 1.5 * round;
    SketchMark mark = {MARK_RING, trace->ink, CURVE_WIDTH, .at = at, .size = radius};
    if (trace->style != TRACE_CROSSES) {
        LIST_PUSH(ctx, sketch->marks, mark);
        return;
    }
    mark.kind = MARK_LINE;
    for (int quarter = 0; quarter < 2; quarter++) {
        const Complex arm = complex_polar(radius * sqrt(2), PI / 4 * (1 + round + 2 * quarter));
        const Spot ends[] = {{at.x - arm.re, at.y - arm.im}, {at.x + arm.re, at.y + arm.im}};
        add_path(ctx, sketch, mark, ends, COUNT_OF(ends));
    }
}

static SketchMark pen_of(const Trace *trace) {
    SketchMark pen = {MARK_LINE, trace->ink, .width = 1};
    if (trace->style == TRACE_GUIDE) pen.dashes = (Dashes){4, 3};
    if (trace->style == TRACE_DASHED) pen.dashes = (Dashes){6, 4}, pen.width = 1.5;
    if (trace->style != TRACE_LINE) return pen;
    pen.width = CURVE_WIDTH;
    pen.dashes = DASHES[round_of(trace->ink) % COUNT_OF(DASHES)];
    return pen;
}

void sketch_add_trace(Context *ctx, PlotSketch *sketch, const Panel *panel, PixelBox frame,
                      const Trace *trace) {
    if (trace->style == TRACE_CROSSES || trace->style == TRACE_RINGS || trace->spots.count == 1) {
        for (size_t k = 0; k < trace->spots.count; k++) {
            const Spot share = panel_share(panel, trace->spots.items[k]);
            if (share_is_inside(share)) add_symbol(ctx, sketch, trace, sketch_place(frame, share));
        }
        return;
    }
    const Strands strands = panel_clip(ctx, panel, trace->spots);
    for (size_t i = 0; i < strands.count; i++) {
        const SpotList strand = strands.items[i];
        for (size_t k = 0; k < strand.count; k++)
            strand.items[k] = sketch_place(frame, strand.items[k]);
        SketchMark mark = pen_of(trace);
        mark.spots = thinned(ctx, panel->kind == PANEL_GRAPH ? envelope_of(ctx, strand) : strand);
        if (mark.spots.count == 2 && trace->style == TRACE_LINE &&
            distance(mark.spots.items[0], mark.spots.items[1]) < 1)
            mark = (SketchMark){MARK_DOT, trace->ink, .at = strand.items[0], .size = 3};
        LIST_PUSH(ctx, sketch->marks, mark);
        if (trace->directed) add_arrow(ctx, sketch, mark.spots, trace->ink);
    }
}
