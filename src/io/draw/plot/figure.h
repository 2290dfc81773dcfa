/* A figure says what a plot shows, in the units of its data. Each kind of plot (plots.h) makes one,
 * and each back end draws any:
 *
 *     Figure --> Sketch, in pixels (sketch.h) --> SVG or TikZ
 *        |-----> text for a terminal
 *        '-----> a table, for CSV and JSON */
#ifndef IO_DRAW_PLOT_FIGURE_H
#define IO_DRAW_PLOT_FIGURE_H

#include "io/draw/plot/scale.h"
#include "io/value.h"

typedef struct {
    double x, y;
} Spot;

/* A spot that is not finite breaks a line. */
typedef LIST(Spot) SpotList;

typedef enum {
    TRACE_LINE,
    TRACE_DASHED,
    TRACE_CROSSES,
    TRACE_RINGS,
    TRACE_GUIDE, /* a thin grey line to read the others against */
    TRACE_GRID
} TraceStyle;

/* Inks from 0 on are those of the curves. */
enum { INK_BLACK = -1, INK_GREY = -2, INK_GRID = -3, INK_FAINT = -4, INK_WHITE = -5 };
enum { MOST_CURVES = 28 };

typedef struct {
    const char *name; /* for the legend, or NULL */
    TraceStyle style;
    int ink;
    SpotList spots;
    bool directed; /* whether an arrow shows the order of the spots */
} Trace;

typedef enum {
    REMARK_DOT,    /* a dot, with the text where there is room near it */
    REMARK_BESIDE, /* the same without the dot */
    REMARK_GRID    /* small grey text, right on the spot */
} RemarkStyle;

typedef struct {
    RemarkStyle style;
    Spot at;
    const char *text;
} Remark;

typedef enum {
    PANEL_GRAPH,
    PANEL_PLANE, /* the complex plane: where both scales are linear, a circle looks round */
    PANEL_CHART  /* the same without axes: the traces bring their own grid */
} PanelKind;

typedef struct {
    PanelKind kind;
    Scale x, y;
    LIST(Trace) traces;
    LIST(Remark) remarks;
} Panel;

/* The numbers behind one curve, row by row. */
typedef struct {
    const char *name;
    LIST(double) cells;
} Series;

enum { MOST_PANELS = 2 };

typedef struct {
    const char *title;
    Panel panels[MOST_PANELS]; /* one above the other, with the same x */
    size_t panel_count;
    StringList captions;
    StringList columns; /* of each series */
    LIST(Series) series;
} Figure;

/* `columns` are separated by commas. */
Figure *figure_new(Context *ctx, const char *title, const char *columns);
Panel *figure_add_panel(Figure *figure, PanelKind kind, Scale x, Scale y);
/* One number for each column. */
void figure_add_row(Context *ctx, Figure *figure, const char *series, const double *row);
void figure_caption(Context *ctx, Figure *figure, const char *format, ...) PRINTF_LIKE(3);
/* The traces that have names, each name once. */
typedef LIST(const Trace *) TraceList;
TraceList figure_legend(Context *ctx, const Figure *figure);

void panel_add_guide(Context *ctx, Panel *panel, Spot from, Spot to);
void panel_add_circle(Context *ctx, Panel *panel, TraceStyle style, Spot centre, double radius);
void panel_remark(Context *ctx, Panel *panel, RemarkStyle style, Spot at, const char *text);
/* The panel, with one range widened if need be to suit a frame of this width over height. */
Panel panel_fitted(const Panel *panel, double aspect);

/* Where a spot lies in the panel, as a share of each scale. */
Spot panel_share(const Panel *panel, Spot spot);
bool share_is_inside(Spot share);
/* The unbroken pieces of a line that lie inside the panel, as shares. */
typedef LIST(SpotList) Strands;
Strands panel_clip(Context *ctx, const Panel *panel, SpotList line);

/* The back ends. The SVG can stand inside HTML, and the TikZ needs no package but tikz. */
const char *figure_to_svg(Context *ctx, const Figure *figure);
const char *figure_to_tikz(Context *ctx, const Figure *figure);
const char *figure_to_text(Context *ctx, const Figure *figure, size_t columns);
/* A list of records. */
Value *figure_to_table(Context *ctx, const Figure *figure);

#endif
