/* The kinds of plot. Each takes at most MOST_CURVES subjects, and gives a figure for any back end.
 */
#ifndef IO_DRAW_PLOT_PLOTS_H
#define IO_DRAW_PLOT_PLOTS_H

#include "io/draw/plot/spectrum.h"

/* What is marked. Unless told, margins are for a gain that starts above 1 and falls through it. */
typedef enum { MARKING_AUTO, MARKING_CORNERS, MARKING_MARGINS, MARKING_NONE } Marking;

Figure *plot_bode(Context *ctx, SubjectList subjects, const Span *span, Marking marking);
Figure *plot_nyquist(Context *ctx, SubjectList subjects, const Span *span, Marking marking);
Figure *plot_poles(Context *ctx, SubjectList subjects, Marking marking);
/* The roots of 1 + K L = 0 for K from 0 up, followed at least as far from 0 as `radius`. */
Figure *plot_locus(Context *ctx, SubjectList loops, double radius, Marking marking);
/* Makes a plot of the plane show what is within a radius of 0. */
void plot_zoom(Figure *figure, double radius);

/* A signal in time, by its Laplace transform. */
typedef struct {
    const char *name, *unit; /* the unit may be "" */
    const Expr *transform;
    const Expr *before; /* its level before t = 0, or NULL */
    bool is_input;
} Waveshape;

typedef LIST(Waveshape) WaveshapeList;

/* The outputs, at least one, come before the inputs. `until` is 0 to show them until they settle.
 */
Figure *plot_time(Context *ctx, const char *title, WaveshapeList signals, double until,
                  Marking marking);

typedef struct {
    const char *name;
    Spectrum spectrum;
} NamedSpectrum;

typedef LIST(NamedSpectrum) NamedSpectrumList;

/* Magnitude and phase without marks: S-parameters, and the start of a Bode plot. */
Figure *plot_spectra(Context *ctx, const char *title, NamedSpectrumList spectra, const Span *span);
Figure *plot_smith(Context *ctx, NamedSpectrumList reflections, const Span *span, Marking marking);

/* What the kinds share. "Bode plot of v(3)/v(1)", or only the kind for unrelated subjects. */
const char *plot_title(Context *ctx, const char *kind, SubjectList subjects);
/* A panel of the s-plane round some points, which is logarithmic if their sizes are far apart. */
Panel *plot_add_plane(Figure *figure, SpotList points, double room);
void plot_add_roots(Context *ctx, Panel *panel, const ZerosAndPoles *roots, int ink,
                    const char *pole_name, const char *zero_name);

/* A loop's margins. The frequencies are in hertz, and not numbers where there is no crossover. */
typedef struct {
    double gain_crossover, phase_margin, phase_crossover, gain_margin;
} LoopMarks;

/* Whether they are worth finding unasked. */
bool plot_has_quick_margins(Context *ctx, Subject *loop);
/* Adds them and the verdict on the closed loop as captions. */
LoopMarks plot_caption_margins(Context *ctx, Figure *figure, Subject *loop, const Span *span);

#endif
