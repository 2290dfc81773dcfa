#include "io/read/netlist/recognise.h"

#include <string.h>

#include "io/file.h"
#include "io/read/netlist/scan.h"
#include "io/touchstone/touchstone.h"

enum { GLANCED_WORDS = 8 };

typedef struct {
    const char *start;
    size_t length;
} Slice;

/* A look at one line, without regard to dialect. */
typedef struct {
    Slice words[GLANCED_WORDS];
    size_t count;
    const char *comment; /* what follows a ';', or NULL */
    const char *next;    /* the next line */
} Glance;

static bool parts_words(char c) {
    return c == ' ' || c == ',' || c == '(' || c == ')';
}

static Glance glance_at(const char *line) {
    Glance glance = {0};
    const char *p = line;
    while (*p && *p != '\n' && *p != ';') {
        const char *start = p;
        while (*p && *p != '\n' && *p != ';' && !parts_words(*p)) p++;
        if (p == start)
            p++;
        else if (glance.count++ < GLANCED_WORDS)
            glance.words[glance.count - 1] = (Slice){start, (size_t)(p - start)};
    }
    if (*p == ';') glance.comment = p + 1;
    while (*p && *p != '\n') p++;
    glance.next = *p ? p + 1 : p;
    return glance;
}

static bool slice_equal(Slice a, Slice b) {
    if (a.length != b.length) return false;
    for (size_t i = 0; i < a.length; i++)
        if (to_lower(a.start[i]) != to_lower(b.start[i])) return false;
    return true;
}

static bool slice_among(Slice slice, const char *words) {
    return bytes_among(slice.start, slice.length, words);
}

static bool slice_is_number(Slice slice) {
    size_t i = 0;
    while (i < slice.length && strchr("+-.", slice.start[i])) i++;
    return i < slice.length && is_digit(slice.start[i]);
}

/* R12, R_x or X1.R: no title starts so. */
static bool is_designator(const char *name, size_t length) {
    if (length < 2 || !is_letter(name[0])) return false;
    if (name[1] == '_' || (to_lower(name[0]) == 'x' && memchr(name, '.', length - 1))) return true;
    for (size_t i = 1; i < length; i++)
        if (!is_digit(name[i])) return false;
    return true;
}

static bool is_comment(const Glance *line) {
    return !line->count || strchr("*#%$", line->words[0].start[0]);
}

void refuse_foreign_file(Context *ctx, const char *text, const char *path) {
    static const char kicad[] = "in KiCad's schematic editor choose File > Export > Netlist, and "
                                "there the Spice tab";
    static const char ltspice[] = "in LTspice choose View > SPICE Netlist, or run LTspice -netlist "
                                  "on it, and read the .net file";
    static const char other[] = "export a SPICE netlist from the program that made it";
    static const struct {
        const char *start, *sign, *what, *remedy;
    } formats[] = {
        {"Version ", "\nSHEET ", "an LTspice schematic", ltspice},
        {"Version ", "\nSymbolType", "an LTspice symbol", ltspice},
        {"(kicad_sch", "", "a KiCad schematic", kicad},
        {"EESchema", " Version ", "a KiCad schematic", kicad},
        {"(kicad_pcb", "", "a KiCad board", kicad},
        {"(export", "", "a KiCad netlist for board layout", kicad},
        {"( { EESchema", "", "a KiCad netlist for board layout", kicad},
        {"<?xml", "<export", "a KiCad netlist for board layout", kicad},
        {"<?xml", "<eagle", "an EAGLE schematic or board", other},
        {"<?xml", "", "an XML file", other},
        {"<Qucs Schematic", "", "a Qucs schematic", other},
        {"# Qucs ", "R:", "a Qucsator netlist", other},
        {"v {xschem", "", "an Xschem schematic", other},
        {"v 20", "\nC ", "a gEDA schematic", other},
        {"*version ", "\n@index", "a PSpice schematic", other},
        {"$ 1 ", "\nw ", "a CircuitJS drawing", other},
        {"%PDF-", "", "a PDF document", other},
        {"{\\rtf", "", "a rich-text document", "save it as plain text"},
    };
    text += strspn(text, " \n");
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (!strncmp(text, formats[i].start, strlen(formats[i].start)) &&
            strstr(text, formats[i].sign))
            fail(ctx, ERROR_INPUT, "%s is %s, not a netlist that can be analysed; %s", path,
                 formats[i].what, formats[i].remedy);
    if (touchstone_ports_of_name(path))
        fail(ctx, ERROR_INPUT,
             "%s is a Touchstone file, not a netlist; ports, plot sparams and plot smith read it",
             path);
    if (string_equal_caseless(file_extension(path), "asc"))
        fail(ctx, ERROR_INPUT, "%s is an LTspice schematic, not a netlist; %s", path, ltspice);
}

Dialect dialect_declared(const char *text, const char *path) {
    Glance line = glance_at(text);
    while (is_comment(&line) && *line.next) line = glance_at(line.next);
    if (line.count == 2 && slice_among(line.words[0], ".dialect")) {
        if (slice_among(line.words[1], "native")) return DIALECT_NATIVE;
        if (slice_among(line.words[1], "spice")) return DIALECT_SPICE;
        if (slice_among(line.words[1], "lcapy")) return DIALECT_LCAPY;
    }
    const char *extension = file_extension(path);
    if (is_among(extension, "circ")) return DIALECT_NATIVE;
    if (is_among(extension, "cir sp spi spice net ckt")) return DIALECT_SPICE;
    return is_among(extension, "sch") ? DIALECT_LCAPY : DIALECT_GUESS;
}

/* The signs of each dialect in a text. */
typedef struct {
    bool native;     /* a line that SPICE could not read */
    bool analysis;   /* a card such as .ac or .end, which a native netlist may have too */
    bool spice;      /* a card that only SPICE has */
    bool transistor; /* one whose last word may be the name of a model */
    bool library;
    size_t lcapy_line;
} Evidence;

static bool has_drawing_hint(const char *comment) {
    for (const char *p = comment; p;) {
        p += strspn(p, " ");
        size_t length = strcspn(p, " =,\n");
        char after = p[length + strspn(p + length, " ")];
        if (bytes_among(p, length, "right left up down") && strchr("=,\n", after)) return true;
        p += strcspn(p, ",\n");
        p = *p == ',' ? p + 1 : NULL;
    }
    return false;
}

/* An op-amp, a port or a transformer, which no native line looks like. */
static bool is_lcapy_part(const Glance *line) {
    Slice name = line->words[0];
    if (name.start[0] == 'E')
        return line->count >= 6 && slice_among(line->words[3], "opamp fdopamp inamp");
    if (name.start[0] == 'P') return line->count == 3 && is_designator(name.start, name.length);
    return !strncmp(name.start, "TF", 2) && line->count == 6 && slice_is_number(line->words[5]);
}

static void weigh_element(const Glance *line, Evidence *evidence) {
    char letter = to_lower(line->words[0].start[0]);
    if (strchr("rlcwzy", letter) && line->count == 3 && *line->next != '+') evidence->native = true;
    if (strchr("eg", letter) && line->count == 5 && slice_is_number(line->words[3]))
        evidence->native = true;
    if (letter == 'o' && (line->count == 4 || line->count == 5)) evidence->native = true;
    if (strchr("vi", letter) && slice_among(line->words[3], "step")) evidence->native = true;
    if (strchr("qm", letter) && line->count >= 5 && !slice_is_number(line->words[4]) &&
        !slice_among(line->words[4], "npn pnp nmos pmos") &&
        !memchr(line->words[4].start, '=', line->words[4].length))
        evidence->transistor = true;
}

static void weigh_line(const Glance *line, size_t number, Evidence *evidence) {
    Slice first = line->words[0];
    if (first.start[0] == '.') {
        evidence->spice |= slice_among(first, ".model .control .backanno .probe .options .option");
        evidence->analysis |= slice_among(first, ".end .ac .tran .op .dc .tf .pz .noise .sp .print "
                                                 ".plot .step .meas .measure .save .lib");
        evidence->library |= slice_among(first, ".lib .include .inc");
        return;
    }
    if (number > 1) weigh_element(line, evidence);
    if (!evidence->lcapy_line && (is_lcapy_part(line) || has_drawing_hint(line->comment)))
        evidence->lcapy_line = number;
}

Dialect dialect_guessed(Context *ctx, const char *text, const char *path) {
    Evidence evidence = {0};
    size_t number = 1;
    for (const char *at = text; *at; number++) {
        Glance line = glance_at(at);
        if (!is_comment(&line)) weigh_line(&line, number, &evidence);
        at = line.next;
    }
    if (evidence.spice) return DIALECT_SPICE;
    if (evidence.analysis) {
        if (evidence.transistor && evidence.library) return DIALECT_SPICE;
        return evidence.native || starts_with_evident_element(text) ? DIALECT_NATIVE
                                                                    : DIALECT_SPICE;
    }
    if (!evidence.lcapy_line) return DIALECT_NATIVE;
    note(ctx, "%s:%zu: this line is Lcapy's, so the netlist is read as Lcapy; --dialect overrides",
         path, evidence.lcapy_line);
    return DIALECT_LCAPY;
}

/* How many of the two words after the name are ground, or stand in other lines too. */
static unsigned count_connections(const Glance *first, bool *alone) {
    bool found[2];
    for (size_t k = 0; k < 2; k++) found[k] = slice_among(first->words[k + 1], "0 gnd");
    *alone = true;
    for (const char *at = first->next; *at && (*alone || !found[0] || !found[1]);) {
        Glance line = glance_at(at);
        at = line.next;
        if (is_comment(&line) || line.words[0].start[0] == '.') continue;
        *alone = false;
        for (size_t i = 0; i < line.count && i < GLANCED_WORDS; i++)
            for (size_t k = 0; k < 2; k++)
                found[k] |= slice_equal(line.words[i], first->words[k + 1]);
    }
    return (unsigned)found[0] + (unsigned)found[1];
}

/* "RC low pass filter" could be a resistor. It is a title because nothing else touches its nodes.
 */
bool starts_with_element(const char *text, bool *doubtful) {
    *doubtful = false;
    Glance line = glance_at(text);
    if (is_comment(&line) || line.words[0].start[0] == '.') return false;
    Slice name = line.words[0];
    ElementKind kind = ELEMENT_RESISTOR;
    bool instance = to_lower(name.start[0]) == 'x';
    bool known = element_kind_of_letter(name.start[0], &kind);
    if (!known) kind = ELEMENT_RESISTOR;
    known |= instance;
    if (is_designator(name.start, name.length)) return true;
    bool alone;
    unsigned connections = count_connections(&line, &alone);
    if (alone || connections == 2) return true;
    *doubtful = known && connections == 1;
    if (!known || line.count < 3) return false;
    const ElementType *type = element_type(kind);
    size_t fields = 1 + type->pin_count + type->min_links;
    bool fits = instance || line.count == fields || line.count == fields + 1;
    bool valued = slice_is_number(line.words[fields]) || slice_among(line.words[3], "dc ac step");
    if (connections == 1 ? fits || valued : fits && valued) return true;
    *doubtful |= fits;
    return false;
}

bool starts_with_evident_element(const char *text) {
    Glance line = glance_at(text);
    bool doubtful, evident = is_designator(line.words[0].start, line.words[0].length);
    for (size_t i = 1; i < line.count && i < GLANCED_WORDS; i++)
        evident |=
            slice_among(line.words[i], "0 gnd") ||
            (i == 3 && (slice_is_number(line.words[i]) || slice_among(line.words[i], "dc ac")));
    return evident && starts_with_element(text, &doubtful);
}
