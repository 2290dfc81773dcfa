/* Pieces overlap: each goes on for ever, and a later one often cancels an earlier, as the two ramps
 * of a steep edge do. At each delay, all that went before is moved to the new origin,
 *
 *     c(x + d) * exp(pole*d) * exp(pole*x),
 *
 * and merged with the new piece, in ball arithmetic. So such cancellation is dealt with once, and a
 * sample costs the same however many pieces came before it. */
#include "cas/transform/segments.h"

#include <float.h>

#include "cas/roots/constant.h"

enum { UNDERFLOW = 746 };

static Twofold twofold(Ball ball) {
    if (ball_may_be_zero(ball)) ball.re = ball.im = integer_of(0);
    const Complex number = wide_to_complex(ball_centre(ball));
    return (Twofold){ball, number, complex_abs(number)};
}

static Ball complex_ball(Precision p, const Expr *re, const Expr *im) {
    const Ball turned = ball_times_j(constant_enclose(p, im));
    return ball_add(p, constant_enclose(p, re), turned);
}

static Family family_moved(Precision p, Family family, Ball distance) {
    Twofold *c = COPY_ARRAY(p.ctx, Twofold, family.coefficients, family.count);
    const Ball growth = ball_exp(p, ball_multiply(p, family.pole.ball, distance));
    for (size_t done = 0; done < family.count; done++) {
        for (size_t k = family.count - 1; k > done; k--)
            c[k - 1].ball = ball_add(p, c[k - 1].ball, ball_multiply(p, c[k].ball, distance));
        c[done] = twofold(ball_multiply(p, c[done].ball, growth));
    }
    family.coefficients = c;
    return family;
}

static void add_mode(Precision p, Segment *segment, const Mode *mode) {
    size_t at = 0;
    while (at < segment->families.count &&
           (segment->families.items[at].rate != mode->rate ||
            segment->families.items[at].frequency != mode->frequency))
        at++;
    if (at == segment->families.count) {
        const Twofold pole = twofold(complex_ball(p, mode->rate, mode->frequency));
        LIST_PUSH(p.ctx, segment->families, (Family){mode->rate, mode->frequency, pole, NULL, 0});
    }
    Family *family = &segment->families.items[at];
    if (mode->power >= family->count) {
        Twofold *longer = NEW_ARRAY(p.ctx, Twofold, mode->power + 1);
        for (size_t k = 0; k < family->count; k++) longer[k] = family->coefficients[k];
        family->coefficients = longer;
        family->count = mode->power + 1;
    }
    const Ball amplitude = complex_ball(p, mode->cosine, expr_negate(p.ctx, mode->sine));
    Twofold *c = &family->coefficients[mode->power];
    *c = twofold(ball_add(p, c->ball, amplitude));
}

/* Drops the coefficients that have cancelled, and the families that are left without any. */
static void prune(Segment *segment) {
    size_t kept = 0;
    for (size_t i = 0; i < segment->families.count; i++) {
        Family family = segment->families.items[i];
        while (family.count > 0 && ball_may_be_zero(family.coefficients[family.count - 1].ball))
            family.count--;
        if (family.count > 0) segment->families.items[kept++] = family;
    }
    segment->families.count = kept;
}

typedef struct {
    Twofold start;
    const Piece *piece;
} Onset;

static int compare_onsets(const void *a, const void *b, const void *data) {
    const double first = ((const Onset *)a)->start.number.re;
    const double second = ((const Onset *)b)->start.number.re;
    (void)data;
    return (first > second) - (first < second);
}

SegmentList segments_new(Precision p, const Signal *signal) {
    const size_t count = signal->pieces.count;
    Onset *onsets = NEW_ARRAY(p.ctx, Onset, count);
    for (size_t i = 0; i < count; i++) {
        const Piece *piece = &signal->pieces.items[i];
        onsets[i] = (Onset){twofold(constant_enclose(p, piece->delay)), piece};
    }
    sort(p.ctx, onsets, count, sizeof *onsets, compare_onsets, NULL);
    SegmentList segments = {0};
    Segment last = {0};
    for (size_t i = 0; i < count; i++) {
        progress(p.ctx, "preparing samples", i, count);
        Segment next = {.start = onsets[i].start};
        if (next.start.number.re > last.start.number.re) LIST_PUSH(p.ctx, segments, last);
        const Ball distance = ball_subtract(p, next.start.ball, last.start.ball);
        for (size_t k = 0; k < last.families.count; k++)
            LIST_PUSH(p.ctx, next.families, family_moved(p, last.families.items[k], distance));
        const ModeList modes = onsets[i].piece->modes;
        for (size_t k = 0; k < modes.count; k++) add_mode(p, &next, &modes.items[k]);
        prune(&next);
        last = next;
    }
    LIST_PUSH(p.ctx, segments, last);
    return segments;
}

/* exp(-x); the library takes a slow path where that underflows. */
static double decayed(double x) {
    return x > UNDERFLOW ? 0 : exp(-x);
}

double segment_estimate(const Segment *segment, double x, double *error) {
    double sum = 0;
    *error = 0;
    for (size_t i = 0; i < segment->families.count; i++) {
        const Family *family = &segment->families.items[i];
        const Complex exponent = complex_scale(family->pole.number, x);
        const double growth = decayed(-exponent.re);
        Complex value = {0, 0};
        double size = 0;
        if (growth == 0) continue;
        for (size_t k = family->count; k-- > 0;) {
            const Complex c = family->coefficients[k].number;
            value = complex_add(complex_scale(value, x), c);
            size = size * x + fabs(c.re) + fabs(c.im);
        }
        if (exponent.im != 0) value.re = value.re * cos(exponent.im) - value.im * sin(exponent.im);
        sum += growth * value.re;
        *error += DBL_EPSILON * growth * size * (2 + fabs(exponent.re) + fabs(exponent.im));
    }
    return sum;
}

Ball segment_enclose(Precision p, const Segment *segment, double x, double least) {
    Region *scratch = region_enter(p.ctx);
    const Ball at = ball_from_wide(wide_real(x));
    Ball sum = {0};
    for (size_t i = 0; i < segment->families.count; i++) {
        const Family *family = &segment->families.items[i];
        Ball value = {0};
        if (family_bound(family, x) < least) continue;
        for (size_t k = family->count; k-- > 0;)
            value = ball_add(p, ball_multiply(p, value, at), family->coefficients[k].ball);
        const Ball growth = ball_exp(p, ball_multiply(p, family->pole.ball, at));
        sum = ball_add(p, sum, ball_multiply(p, value, growth));
    }
    return ball_keep(p.ctx, scratch, ball_real_part(sum));
}

/* x^k*exp(-a*x) is largest at x = k/a. */
double family_bound(const Family *family, double x) {
    const double decay = -family->pole.number.re;
    if (decay < 0 || (decay == 0 && family->count > 1)) return INFINITY;
    double bound = family->coefficients[0].size * decayed(decay * x);
    for (size_t k = 1; k < family->count; k++) {
        const double worst = fmax(x, (double)k / decay);
        const double size = wide_log2(ball_centre(family->coefficients[k].ball));
        bound += exp(size * log(2) + (double)k * log(worst) - decay * worst);
    }
    return bound;
}
