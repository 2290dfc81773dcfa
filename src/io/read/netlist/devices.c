/* SPICE's D, Q and M. What the hand-analysis models can use of a .model card becomes the element's
 * value and settings; what the card leaves out has SPICE's default. */
#include <string.h>

#include "io/read/netlist/spice.h"
#include "io/read/netlist/value.h"

#define RATINGS "mfg pn type iave ipk vpk vceo icrating vds ron qg level version tnom kf af"

static Word take_model_name(Line *line) {
    Word name = scan_sees_setting(line->in) ? scan_place(&line->in) : scan_name(&line->in);
    if (!name.text)
        reject(line->faults, name, "%s needs the name of a .model after its nodes",
               line->name.text);
    return name;
}

/* There may be further nodes before the model: a substrate, a bulk, a thermal node. */
static Word scan_model_name(Line *line, unsigned more_nodes) {
    Word first = take_model_name(line), last = first;
    for (Scanner ahead = line->in; more_nodes-- && !model_exists(line, last);) {
        Word next = scan_sees_setting(ahead) ? (Word){0} : scan_name(&ahead);
        if (!next.text) break;
        bool is_figure = word_is_number(line, next) && !strpbrk(next.text, "Nn");
        if (!model_exists(line, next) && (is_among(next.text, "off") || *next.text == '{')) break;
        if (model_exists(line, next) || !is_figure) {
            last = next;
            line->in = ahead;
        }
    }
    return last;
}

/* The area and the number of copies both multiply the device. */
static void read_size(Line *line, bool has_area) {
    line_scan_fields(line);
    fields_take_flag(&line->fields, "off");
    line->copies = line_setting(line, "m");
    const Expr *area = has_area ? line_setting(line, "area") : NULL;
    if (has_area && !area) area = read_value(line, fields_take_value(&line->fields));
    if (area) line->copies = scaled_by(line->ctx, area, line->copies);
}

static void copy_figure(OpenModel *model, Element *element, SettingKey key, const char *names) {
    const Expr *value = unless_zero(line_setting(&model->line, names));
    if (value) element_set(model->line.ctx, element, key, value);
}

static void finish_device(Line *line, Element element) {
    if (fields_take(&line->fields, "temp dtemp").text ||
        line->reader->temperature != line->reader->nominal_temperature)
        remark(line->faults, NOTICE_NOTE, line->name,
               "the models of diodes and transistors take no account of temperature");
    line_finish(line, "ic icvbe icvce icvds icvgs icvbs");
    element.from_model = true;
    line_add(line, element);
}

void read_spice_diode(Line *line) {
    Element diode = line_element(line, ELEMENT_DIODE);
    line_scan_pins(line, diode.pins, 2, "anode cathode");
    Word name = take_model_name(line);
    read_size(line, true);
    if (model_exists(line, name)) {
        OpenModel model = model_open(line, name, "d");
        diode.value = line_setting(&model.line, "vfwd");
        copy_figure(&model, &diode, SETTING_RON, "ron");
        copy_figure(&model, &diode, SETTING_ROFF, "roff");
        model_close(&model, RATINGS);
    } else {
        remark(line->faults, NOTICE_WARNING, name,
               "there is no .model %s, so it is taken as a plain diode", name.text);
    }
    finish_device(line, diode);
}

void read_spice_bjt(Line *line) {
    enum { USUAL_BETA = 100 };
    Element bjt = line_element(line, ELEMENT_BJT);
    Node pins[3];
    line_scan_pins(line, pins, 3, "collector base emitter");
    bjt.pins[0] = pins[1];
    bjt.pins[1] = pins[0];
    bjt.pins[2] = pins[2];
    Word name = scan_model_name(line, 2);
    read_size(line, true);
    bjt.p_type = is_among(name.text, "pnp");
    if (model_exists(line, name) || !is_among(name.text, "npn pnp")) {
        OpenModel model = model_open(line, name, "npn pnp lpnp");
        bjt.p_type = !is_among(model.type.text, "npn");
        bjt.value = line_setting(&model.line, "bf");
        copy_figure(&model, &bjt, SETTING_VA, "vaf va");
        copy_figure(&model, &bjt, SETTING_RB, "rb");
        copy_figure(&model, &bjt, SETTING_CJE, "cje");
        copy_figure(&model, &bjt, SETTING_CMU, "cjc");
        copy_figure(&model, &bjt, SETTING_TF, "tf");
        model_close(&model, RATINGS);
    }
    if (!bjt.value) bjt.value = expr_integer(line->ctx, USUAL_BETA);
    finish_device(line, bjt);
}

/* KP, or else the mobility (cm^2/Vs) times the oxide's capacitance per area. */
static const Expr *process_transconductance(Line *model, bool vertical) {
    enum { USUAL_MOBILITY = 600 };
    Context *ctx = model->ctx;
    const Expr *given = line_setting(model, "kp");
    if (given || vertical) return given ? given : expr_integer(ctx, 1);
    const Expr *thickness = unless_zero(line_setting(model, "tox"));
    if (!thickness) return formula_read(ctx, "20e-6");
    const Expr *mobility = line_setting(model, "uo u0");
    const Expr *permittivity = formula_read(ctx, "3.9*8.854214871e-12*1e-4");
    return expr_divide(
        ctx,
        expr_multiply(ctx, permittivity, mobility ? mobility : expr_integer(ctx, USUAL_MOBILITY)),
        thickness);
}

static const Expr *channel_size(Line *line, Line *model, const char *name) {
    const Expr *own = line_setting(line, name), *usual = line_setting(model, name);
    return own ? own : usual ? usual : formula_read(line->ctx, "100e-6");
}

static void read_mosfet_model(Line *line, OpenModel *model, Element *mosfet) {
    enum { LAST_SQUARE_LAW_LEVEL = 3 };
    Context *ctx = line->ctx;
    Line *card = &model->line;
    bool vertical = is_among(model->type.text, "vdmos");
    fields_take_flag(&card->fields, "nchan");
    mosfet->p_type = is_among(model->type.text, "pmos") || fields_take_flag(&card->fields, "pchan");
    const Expr *level = line_setting(card, "level"),
               *threshold = line_setting(card, "vto vt0 vth0");
    if (!threshold) threshold = expr_integer(ctx, 0);
    element_set(ctx, mosfet, SETTING_VTH, mosfet->p_type ? expr_negate(ctx, threshold) : threshold);
    copy_figure(model, mosfet, SETTING_LAMBDA, "lambda");
    const Expr *width = channel_size(line, card, "w"), *length = channel_size(line, card, "l");
    if (level && number_of(line->reader, level, "level=") > LAST_SQUARE_LAW_LEVEL) {
        remark(line->faults, NOTICE_WARNING, model->type,
               "model %s follows no square law, so its transistors have no value for k",
               model->name.text);
        return;
    }
    mosfet->value = expr_multiply(ctx, process_transconductance(card, vertical),
                                  expr_divide(ctx, width, length));
}

void read_spice_mosfet(Line *line) {
    Element mosfet = line_element(line, ELEMENT_MOSFET);
    Node pins[3];
    line_scan_pins(line, pins, 3, "drain gate source");
    mosfet.pins[0] = pins[1];
    mosfet.pins[1] = pins[0];
    mosfet.pins[2] = pins[2];
    Word name = scan_model_name(line, 3);
    read_size(line, false);
    OpenModel model = model_open(line, name, "nmos pmos vdmos");
    read_mosfet_model(line, &model, &mosfet);
    model_close(&model, RATINGS);
    if (fields_take(&line->fields, "ad as pd ps nrd nrs nf sa sb sd").text)
        remark(line->faults, NOTICE_NOTE, line->name,
               "of a MOSFET's geometry, only W and L are used");
    finish_device(line, mosfet);
}
