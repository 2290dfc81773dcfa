#include <string.h>

#include "cas/expr/evaluate.h"
#include "io/draw/plot/branches.h"
#include "io/draw/plot/plots.h"
#include "io/read/netlist.h"
#include "support/test.h"

static SubjectList subjects_of(const char *text) {
    SubjectList subjects = {0};
    LIST_PUSH(ctx, subjects, subject_of_formula(ctx, text, formula(text)));
    return subjects;
}

static Span span_for(SubjectList subjects) {
    return (Span){span_grid(ctx, span_band(ctx, subjects, true, 1), true), .angular = true};
}

static Figure *bode_of(const char *text) {
    const SubjectList subjects = subjects_of(text);
    const Span span = span_for(subjects);
    return plot_bode(ctx, subjects, &span, MARKING_AUTO);
}

static const char *labels_of(Scale scale, double most) {
    const Ticks ticks = scale_ticks(ctx, &scale, most);
    Text text = {0};
    text_printf(ctx, &text, "%s:", ticks.title);
    for (size_t i = 0; i < ticks.ticks.count; i++)
        if (ticks.ticks.items[i].label) text_printf(ctx, &text, " %s", ticks.ticks.items[i].label);
    return text_string(ctx, &text);
}

START_TEST(ticks_are_round_and_carry_prefixes) {
    ck_assert_str_eq(labels_of((Scale){"t", "s", SCALE_LINEAR, -1e-4, 6.3e-3, 1}, 4),
                     "t (ms): 0 2 4 6");
    ck_assert_str_eq(labels_of((Scale){"y", "", SCALE_LINEAR, -0.31, 0.31, 1}, 7),
                     "y: −0.3 −0.2 −0.1 0 0.1 0.2 0.3");
    ck_assert_str_eq(labels_of((Scale){"p", "°", SCALE_DEGREES, -185, 5, 1}, 5),
                     "p (°): −180 −135 −90 −45 0");
    ck_assert_str_eq(labels_of((Scale){"f", "Hz", SCALE_LOGARITHMIC, 10, 1e5, 1}, 9),
                     "f (Hz): 10 100 1k 10k 100k");
    ck_assert_str_eq(labels_of((Scale){"f", "Hz", SCALE_LOGARITHMIC, 1e-3, 1e12, 1}, 6),
                     "f (Hz): 1m 1 1k 1M 1G 1T");
    ck_assert_str_eq(labels_of((Scale){"f", "Hz", SCALE_LOGARITHMIC, 9.99e6, 10.01e6, 1}, 4),
                     "f (MHz): 9.99 10 10.01");
}
END_TEST

START_TEST(a_line_is_cut_at_the_frame_and_at_gaps) {
    const Panel panel = {.x = {.high = 10}, .y = {.high = 10}};
    Spot line[] = {{-5, 5}, {5, 5}, {5, 20}, {8, 20}, {8, 5}, {NAN, 0}, {1, 1}, {2, 2}};
    const Strands strands = panel_clip(ctx, &panel, (SpotList){line, COUNT_OF(line), 0});
    ck_assert_uint_eq(strands.count, 3);
    ck_assert_uint_eq(strands.items[0].count, 3);
    ck_assert_double_eq_tol(strands.items[0].items[0].x, 0, 1e-6);
    ck_assert_double_eq_tol(strands.items[0].items[2].y, 1, 1e-6);
    ck_assert_double_eq_tol(strands.items[1].items[0].x, 0.8, 1e-6);
}
END_TEST

/* Half way between any two samples, the drawn line is near the true response. */
START_TEST(straight_lines_follow_the_response) {
    static const char *const systems[] = {
        "1/(s^2 + s/1000 + 1)", "1/((s + 1)*(s/10^12 + 1))", "(s^2 + s/10^5 + 1)/(s^2 + s + 1)",
        "(s^2 + s/10^6 + 7)/(s^2 + s/10^6 + 7.0001)", "(s^2 - s/50 + 3)/(s^2 + s/50 + 3)"};
    const SubjectList subjects = subjects_of(systems[_i]);
    const Span span = span_for(subjects);
    const Spectrum tones = spectrum_of_subject(ctx, subjects.items, &span, DRAWN_AGAINST_FREQUENCY);
    ck_assert_uint_lt(tones.count, 1000);
    const Expr *s = expr_s(ctx);
    Evaluator *exact = evaluator_new(ctx, formula(systems[_i]), &s, 1);
    double worst_gain = 0, worst_phase = 0;
    for (const Tone *a = tones.items, *b = a + 1; b < tones.items + tones.count; a++, b++) {
        const Complex h = evaluator_run(exact, &(Complex){0, 2 * PI * sqrt(a->hertz * b->hertz)});
        const double gain = (tone_decibels(*a) + tone_decibels(*b)) / 2;
        const double turn = complex_angle(h) * 180 / PI - (a->phase + b->phase) / 2;
        worst_gain = fmax(worst_gain, fabs(20 * log10(complex_abs(h)) - gain));
        worst_phase = fmax(worst_phase, fabs(remainder(turn, 360)));
    }
    ck_assert_double_lt(worst_gain, 0.05);
    ck_assert_double_lt(worst_phase, 0.3);
}
END_TEST

/* A crystal beside a ladder, which makes the circuit too large for its poles to be worked out. */
START_TEST(a_hidden_resonance_is_found_from_slopes_alone) {
    Text netlist = {0};
    text_add(ctx, &netlist,
             "V1 n0 0 AC 1\nLx n0 a 1\nCx a b 1.3p\nRx b out 10\nC0 n0 out 1n\n"
             "Rl out 0 10\n");
    for (int i = 0; i < 100; i++)
        text_printf(ctx, &netlist, "R%d n%d n%d 1k\nCs%d n%d 0 1n\n", i, i, i + 1, i, i + 1);
    const Circuit *circuit =
        netlist_read_text(ctx, text_string(ctx, &netlist), "crystal.circ", &(ReadOptions){0});
    Subject subject = subject_of_transfer(ctx, "H", transfer_prepare(ctx, circuit, "V1", "out"));
    const Span span = {.grid = span_grid(ctx, (Band){1e3, 1e6}, true)};
    const Spectrum tones = spectrum_of_subject(ctx, &subject, &span, DRAWN_AGAINST_FREQUENCY);
    ck_assert_ptr_null(subject.roots);
    double peak = 0;
    for (size_t k = 0; k < tones.count; k++) peak = fmax(peak, complex_abs(tones.items[k].value));
    ck_assert_double_eq_tol(peak, 0.5, 0.005);
}
END_TEST

START_TEST(the_phase_starts_and_ends_where_a_textbook_has_it) {
    static const struct {
        const char *system;
        double first, last;
    } cases[] = {{"1/s^3", -270, -270},         {"(s + 1)/s^2", -180, -90},
                 {"1/(s - 1)", -180, -90},      {"-1/(s + 1)", 180, 90},
                 {"1/(s^2 + 4)", 0, -180},      {"(s^2 + 1)/(s^2 + s + 1)", 0, 0},
                 {"(1 - s)/(1 + s)", 0, -180},  {"1/(s^2 + s/10^4 + 1)^3", 0, -540},
                 {"1/(s^2 + 1)^3", 0, -540},    {"(s^2 + 3)^2/(s + 1)^4", 0, 0},
                 {"exp(-s)", 0, -10 * 180 / PI}};
    const SpotList phase = bode_of(cases[_i].system)->panels[1].traces.items[0].spots;
    ck_assert_double_eq_tol(phase.items[0].y, cases[_i].first, 25);
    ck_assert_double_eq_tol(phase.items[phase.count - 1].y, cases[_i].last, 25);
}
END_TEST

START_TEST(a_root_on_the_axis_does_not_set_the_range) {
    ck_assert_double_gt(bode_of("(s^2 + 1)/(s^2 + s + 1)")->panels[0].y.low, -60);
    ck_assert_double_lt(bode_of("1/(s^2 + 2)")->panels[0].y.high, 60);
    ck_assert_double_gt(bode_of("1/(s^2 + s/1000 + 1)")->panels[0].y.high, 60);
}
END_TEST

START_TEST(the_band_reaches_the_gain_crossover) {
    const Figure *figure = bode_of("10^6/(s + 1)");
    ck_assert_double_gt(figure->panels[0].x.high, 2e6);
    ck_assert_ptr_nonnull(strstr(figure->captions.items[0], "Phase margin 90° at 1 Mrad/s"));
}
END_TEST

/* Each root solves 1 + K L = 0, and each branch moves in short steps. */
START_TEST(branches_are_true_and_do_not_jump) {
    static const char *const loops[] = {"1/(s*(s + 1)*(s + 5))",
                                        "(s^2 + 2*s + 4)/(s*(s + 4)*(s + 6)*(s^2 + 1.4*s + 1))",
                                        "(s + 1)/(s^2*(s + 9))",
                                        "1/(s*(s + 2)*(s^2 + 2*s + 2))",
                                        "1/(s + 1)^4",
                                        "(1 - s)/(s + 1)",
                                        "(s + 1)*(s + 2)/(s + 3)",
                                        "(s + 1000)/((s + 1)*(s + 10^6)*(s + 10^9))"};
    const SubjectList subjects = subjects_of(loops[_i]);
    const double reach = _i == 7 ? 1e10 : 50;
    const Branches branches = branches_follow(ctx, subject_roots(ctx, subjects.items), reach);
    const Expr *s = expr_s(ctx);
    Evaluator *loop = evaluator_new(ctx, formula(loops[_i]), &s, 1);
    ck_assert_uint_gt(branches.stages.count, 50);
    double worst_step = 0, worst_residue = 0;
    for (size_t k = 1; k < branches.stages.count; k++)
        for (size_t b = 0; b < branches.branch_count; b++) {
            const Stage *stage = &branches.stages.items[k];
            const Complex root = stage->roots[b], before = stage[-1].roots[b];
            if (complex_abs(root) > reach) continue;
            worst_step = fmax(worst_step, complex_abs(complex_subtract(root, before)) /
                                              (2 + complex_abs(before)));
            const Complex gain = complex_scale(evaluator_run(loop, &root), stage->gain);
            /* Right beside a pole, L changes too fast for this test to mean anything. */
            if (_i != 7 || complex_abs(root) < 1e5)
                worst_residue = fmax(worst_residue, hypot(gain.re + 1, gain.im));
        }
    ck_assert_double_lt(worst_step, 0.02);
    ck_assert_double_lt(worst_residue, 1e-4);
}
END_TEST

/* The roots of (s + 1)^20 + K lie on a circle round -1, which no rounded coefficients would give.
 */
START_TEST(a_many_fold_pole_stays_sharp) {
    const SubjectList subjects = subjects_of("1/(s + 1)^20");
    const Branches branches = branches_follow(ctx, subject_roots(ctx, subjects.items), 10);
    double worst = 0;
    for (size_t k = 0; k < branches.stages.count * branches.branch_count; k++) {
        const Stage stage = branches.stages.items[k / branches.branch_count];
        const Complex root = stage.roots[k % branches.branch_count];
        worst = fmax(worst, fabs(hypot(root.re + 1, root.im) - pow(stage.gain, 1.0 / 20)));
    }
    ck_assert_uint_eq(branches.branch_count, 20);
    ck_assert_double_lt(worst, 1e-9);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, ticks_are_round_and_carry_prefixes);
    tcase_add_test(tests, a_line_is_cut_at_the_frame_and_at_gaps);
    tcase_add_loop_test(tests, straight_lines_follow_the_response, 0, 5);
    tcase_add_test(tests, a_hidden_resonance_is_found_from_slopes_alone);
    tcase_add_loop_test(tests, the_phase_starts_and_ends_where_a_textbook_has_it, 0, 11);
    tcase_add_test(tests, a_root_on_the_axis_does_not_set_the_range);
    tcase_add_test(tests, the_band_reaches_the_gain_crossover);
    tcase_add_test(tests, a_many_fold_pole_stays_sharp);
    tcase_add_loop_test(tests, branches_are_true_and_do_not_jump, 0, 8);
}
