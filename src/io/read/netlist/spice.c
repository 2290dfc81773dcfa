/* One element card of a SPICE deck. */
#include "io/read/netlist/spice.h"

#include <string.h>

#include "io/read/netlist/sources.h"
#include "io/read/netlist/value.h"

/* A port is a source behind its reference impedance, in every analysis. */
static void read_source(Line *line, ElementKind kind, bool is_port) {
    enum { USUAL_IMPEDANCE = 50 };
    Element source = line_element(line, kind);
    line_scan_pins(line, source.pins, 2, "a b");
    read_source_parts(line, &source);
    line->copies = line_setting(line, "m");
    if (kind == ELEMENT_CURRENT_SOURCE) {
        line_add(line, source);
        line_finish(line, "");
        return;
    }
    const Expr *number = line_setting(line, "portnum port"), *impedance = NULL;
    if (number || is_port) {
        impedance = line_setting(line, "z0");
        if (!impedance) impedance = expr_integer(line->ctx, USUAL_IMPEDANCE);
        element_set(line->ctx, &source, SETTING_PORT, number);
        element_set(line->ctx, &source, SETTING_Z0, impedance);
    }
    /* A port's resistor is named for its source, so one that is renamed, as P1 is, gets it later.
     */
    const bool later = number && kind_letter(line->name.text) != 'v';
    add_with_parasitics(line, source, later ? NULL : impedance);
    line_finish(line, number ? "pwr freq" : "");
}

static void read_coupling(Line *line) {
    Element coupling = line_element(line, ELEMENT_COUPLING);
    read_inductors(line, &coupling);
    line_scan_fields(line);
    Word word = fields_take(&line->fields, "k coefficient");
    if (!word.text) word = fields_take_value(&line->fields);
    if (!word.text)
        reject(line->faults, scan_place(&line->in), "%s needs a coefficient", line->name.text);
    coupling.value = read_value(line, word);
    Word core = fields_take_value(&line->fields);
    if (core.text && is_letter(core.text[0]))
        reject(line->faults, core,
               "%s has a magnetic core, which is non-linear and cannot be analysed",
               line->name.text);
    if (core.text) reject(line->faults, core, "unexpected '%s'", core.text);
    line_finish(line, "");
    line_add(line, coupling);
}

static void read_line(Line *line) {
    Element element = line_element(line, ELEMENT_LINE);
    line_scan_pins(line, element.pins, 4, "a+ a- b+ b-");
    line_scan_fields(line);
    line_read_delay(line, &element);
    if (!element_setting(&element, SETTING_Z0) || !element_setting(&element, SETTING_TD))
        reject(line->faults, line->name, "%s needs Z0=, and TD= or F=", line->name.text);
    if (fields_take(&line->fields, "ic").text)
        remark(line->faults, NOTICE_WARNING, line->name,
               "the line %s starts at rest, whatever its ic=", line->name.text);
    line_finish(line, "rel abs");
    line_add(line, element);
}

static _Noreturn void reject_kind(Line *line) {
    static const struct {
        char letter;
        const char *what;
    } kinds[] = {

        {'j', "a JFET, for which there is no model here; draw its small-signal circuit instead"},
        {'n', "a compiled device"},
        {'o', "a lossy line"},
        {'s', "a switch, which is non-linear"},
        {'u', "a distributed RC line or a digital part"},
        {'w', "a switch, which is non-linear"},
        {'y', "a lossy line or a special device"},
        {'z', "a MESFET"},
    };
    const char *name = line->name.text;
    char letter = to_lower(name[0]);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i].letter == letter)
            reject(line->faults, line->name, "%s cannot be analysed: in SPICE it is %s%s", name,
                   kinds[i].what,
                   strchr("nowyz", letter) ? "; if this is a native netlist, use --dialect native"
                                           : "");
    reject(line->faults, line->name, "'%s' is no element; a comment starts with *", name);
}

/* KiCad writes "J1 __J1" for a symbol that has no model. */
static bool is_placeholder(const Line *line) {
    const char *rest = line->in.at + strspn(line->in.at, " ");
    if (strncmp(rest, "__", 2) != 0 || !string_equal(rest + 2, line->name.text)) return false;
    remark(line->faults, NOTICE_WARNING, line->name,
           "%s has no simulation model in KiCad, and is left out", line->name.text);
    return true;
}

/* A deck that Spectre is to read too says so. */
static bool is_language_line(const Line *line) {
    Scanner in = line->in;
    if (!is_among(line->name.text, "simulator") || !scan_keyword(&in, "lang")) return false;
    if (scan_character(&in, '=') && scan_keyword(&in, "spice")) return true;
    reject(line->faults, line->name, "Spectre's own language is not read; export a SPICE netlist");
}

void read_spice_element(Line *line) {
    if (is_placeholder(line) || is_language_line(line)) return;
    switch (to_lower(line->name.text[0])) {
    case 'r': read_spice_passive(line, ELEMENT_RESISTOR); break;
    case 'l': read_spice_passive(line, ELEMENT_INDUCTOR); break;
    case 'c': read_spice_passive(line, ELEMENT_CAPACITOR); break;
    case 'v': read_source(line, ELEMENT_VOLTAGE_SOURCE, false); break;
    case 'p': read_source(line, ELEMENT_VOLTAGE_SOURCE, true); break;
    case 'i': read_source(line, ELEMENT_CURRENT_SOURCE, false); break;
    case 'b':
    case 'e':
    case 'f':
    case 'g':
    case 'h': read_spice_controlled(line); break;
    case 'a': read_spice_code_model(line); break;
    case 'k': read_coupling(line); break;
    case 't': read_line(line); break;
    case 'd': read_spice_diode(line); break;
    case 'q': read_spice_bjt(line); break;
    case 'm': read_spice_mosfet(line); break;
    default: reject_kind(line);
    }
}
