/* The pole-zero map. */
#include "io/draw/plot/plots.h"

/* Roots whose sizes are further apart than this get logarithmic scales. */
#define WIDEST_LINEAR_RATIO 50

enum { MOST_LABELLED_ROOTS = 8 };

Panel *plot_add_plane(Figure *figure, SpotList points, double room) {
    Scale x = {"Real part", "rad/s", SCALE_LINEAR, 0, 0, 1}, y = x;
    y.name = "Imaginary part";
    double least = INFINITY, most = 0;
    for (size_t k = 0; k < points.count; k++) {
        const double size = hypot(points.items[k].x, points.items[k].y);
        if (size > 0) least = fmin(least, size), most = fmax(most, size);
        scale_include(&x, points.items[k].x);
        scale_include(&y, points.items[k].y);
        scale_include(&y, -points.items[k].y);
    }
    if (most == 0) least = most = 1, x.low = -1, x.high = 1;
    const bool wide = most > WIDEST_LINEAR_RATIO * least;
    if (wide) {
        x.kind = y.kind = SCALE_SIGNED_LOGARITHMIC;
        x.knee = y.knee = pow(10, floor(log10(least))) / 2;
    }
    const double extent = wide ? 10 * least : most / 8;
    scale_include(&x, -extent);
    scale_include(&x, extent);
    scale_include(&y, -extent);
    scale_include(&y, extent);
    scale_pad(&x, wide ? 0.06 : room);
    scale_pad(&y, wide ? 0.06 : room);
    return figure_add_panel(figure, PANEL_PLANE, x, y);
}

void plot_zoom(Figure *figure, double radius) {
    Panel *panel = &figure->panels[0];
    panel->x.kind = panel->y.kind = SCALE_LINEAR;
    panel->x.low = panel->y.low = -radius;
    panel->x.high = panel->y.high = radius;
}

static Spot spot_of(const Root *root) {
    return (Spot){root->number.re, root->number.im};
}

void plot_add_roots(Context *ctx, Panel *panel, const ZerosAndPoles *roots, int ink,
                    const char *pole_name, const char *zero_name) {
    Trace poles = {pole_name, TRACE_CROSSES, .ink = ink},
          zeros = {zero_name, TRACE_RINGS, .ink = ink};
    for (size_t k = 0; k < roots->poles.count; k++)
        LIST_PUSH(ctx, poles.spots, spot_of(&roots->poles.items[k]));
    for (size_t k = 0; k < roots->zeros.count; k++)
        LIST_PUSH(ctx, zeros.spots, spot_of(&roots->zeros.items[k]));
    if (poles.spots.count) LIST_PUSH(ctx, panel->traces, poles);
    if (zeros.spots.count) LIST_PUSH(ctx, panel->traces, zeros);
}

static const char *root_words(Context *ctx, Complex root) {
    if (root.im == 0) return scale_quantity(ctx, root.re, "");
    return string_printf(ctx, "%s%s±%sj%s", root.re != 0 ? scale_quantity(ctx, root.re, "") : "",
                         root.re != 0 ? " " : "", root.re != 0 ? " " : "",
                         scale_quantity(ctx, root.im, ""));
}

/* A repeated root always says so, since nothing else shows it. */
static void label_roots(Context *ctx, Panel *panel, RootList roots, bool with_values) {
    with_values = with_values && subject_roots_are_paired(roots);
    for (size_t k = 0; k < roots.count; k++) {
        const Root *root = &roots.items[k];
        Text words = {0};
        if (with_values && root->number.im >= 0)
            text_add(ctx, &words, root_words(ctx, root->number));
        if (root->multiplicity > 1)
            text_printf(ctx, &words, "%s(×%u)", words.length ? " " : "", root->multiplicity);
        if (words.length)
            panel_remark(ctx, panel, REMARK_BESIDE, spot_of(root), text_string(ctx, &words));
    }
}

static void record_roots(Context *ctx, Figure *figure, const char *name, RootList roots,
                         SpotList *all) {
    for (size_t k = 0; k < roots.count; k++) {
        const Root *root = &roots.items[k];
        figure_add_row(ctx, figure, name,
                       (double[]){root->number.re, root->number.im, root->multiplicity});
        LIST_PUSH(ctx, *all, spot_of(root));
    }
}

Figure *plot_poles(Context *ctx, SubjectList subjects, Marking marking) {
    Figure *figure =
        figure_new(ctx, plot_title(ctx, "Poles and zeros", subjects), "re,im,multiplicity");
    const bool alone = subjects.count == 1;
    SpotList all = {0};
    for (size_t i = 0; i < subjects.count; i++) {
        Subject *subject = &subjects.items[i];
        const ZerosAndPoles *roots = subject_roots(ctx, subject);
        const char *of = alone ? "" : string_printf(ctx, " of %s", subject->name);
        record_roots(ctx, figure, string_printf(ctx, "poles%s", of), roots->poles, &all);
        record_roots(ctx, figure, string_printf(ctx, "zeros%s", of), roots->zeros, &all);
        if (subject->delay != 0)
            figure_caption(ctx, figure, "%s also has a delay of %s", alone ? "It" : subject->name,
                           scale_quantity(ctx, subject->delay, "s"));
    }
    Panel *panel = plot_add_plane(figure, all, 0.15);
    const bool with_values = alone && marking != MARKING_NONE && all.count <= MOST_LABELLED_ROOTS;
    for (size_t i = 0; i < subjects.count; i++) {
        const char *name = subjects.items[i].name;
        const ZerosAndPoles *roots = subjects.items[i].roots;
        plot_add_roots(ctx, panel, roots, (int)i, alone ? "poles" : name, alone ? "zeros" : name);
        label_roots(ctx, panel, roots->poles, with_values);
        label_roots(ctx, panel, roots->zeros, with_values);
    }
    if (all.count == 0) figure_caption(ctx, figure, "There are no poles and no zeros");
    if (all.count && !alone) figure_caption(ctx, figure, "Crosses are poles, and rings are zeros");
    return figure;
}
