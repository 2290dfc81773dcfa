/* A figure laid out on a page: lines, circles and words, in pixels from the top left corner. */
#ifndef IO_DRAW_PLOT_SKETCH_H
#define IO_DRAW_PLOT_SKETCH_H

#include "io/draw/plot/figure.h"

typedef enum { MARK_LINE, MARK_AREA, MARK_RING, MARK_DOT, MARK_WORDS } MarkKind;
typedef enum { ALIGN_START, ALIGN_MIDDLE, ALIGN_END } Alignment;

/* The length of a dash and of the gap after it; 0 for a solid line. */
typedef struct {
    double dash, gap;
} Dashes;

typedef struct {
    MarkKind kind;
    int ink;
    double width; /* of a line or a ring */
    Dashes dashes;
    SpotList spots; /* of a line or an area */
    Spot at;        /* the centre of a circle, or a point on the baseline of words */
    double size;    /* a radius, or the size of the type */
    const char *words;
    Alignment alignment;
    bool upright; /* whether words read upwards */
    bool haloed;  /* whether they blank out what is behind them */
} SketchMark;

typedef struct {
    double width, height;
    LIST(SketchMark) marks; /* later ones cover earlier ones */
} PlotSketch;

PlotSketch sketch_of_figure(Context *ctx, const Figure *figure);

/* As 0xRRGGBB. */
uint32_t sketch_colour(int ink);
/* A length to a tenth of a pixel, without needless digits. */
void sketch_write_length(Context *ctx, Text *out, double length);

/* What the files of the layout share. */
enum { TYPE_SIZE = 14, SMALL_TYPE_SIZE = 13 };

typedef struct {
    double left, top, right, bottom;
} PixelBox;

Spot sketch_place(PixelBox frame, Spot share);
/* An estimate, as the reader's fonts are unknown. */
double sketch_words_width(const char *words, double size);
SketchMark *sketch_add_words(Context *ctx, PlotSketch *sketch, Spot at, const char *words,
                             double size, Alignment alignment);
void sketch_add_line(Context *ctx, PlotSketch *sketch, Spot from, Spot to, int ink);
void sketch_add_trace(Context *ctx, PlotSketch *sketch, const Panel *panel, PixelBox frame,
                      const Trace *trace);
/* The remarks keep clear of each other, and of the marks from `first_trace` on. */
void sketch_add_remarks(Context *ctx, PlotSketch *sketch, const Panel *panel, PixelBox frame,
                        size_t first_trace);

#endif
