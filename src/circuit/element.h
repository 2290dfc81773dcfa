/* The kinds of element, and one element of a circuit. */
#ifndef CIRCUIT_ELEMENT_H
#define CIRCUIT_ELEMENT_H

#include "cas/expr/expr.h"

/* An index into a circuit's nodes. */
typedef uint32_t Node;

enum { GROUND = 0, MAX_PINS = 4 };

/* The pins are in the order of the native netlist. */
typedef enum {
    ELEMENT_RESISTOR,       /* R a b */
    ELEMENT_INDUCTOR,       /* L a b */
    ELEMENT_CAPACITOR,      /* C a b */
    ELEMENT_IMPEDANCE,      /* Z a b */
    ELEMENT_ADMITTANCE,     /* Y a b */
    ELEMENT_WIRE,           /* W a b */
    ELEMENT_VOLTAGE_SOURCE, /* V a b */
    ELEMENT_CURRENT_SOURCE, /* I a b */
    ELEMENT_VCVS,           /* E a b c+ c- */
    ELEMENT_VCCS,           /* G a b c+ c- */
    ELEMENT_CCVS,           /* H a b, and one link */
    ELEMENT_CCCS,           /* F a b, and one link */
    ELEMENT_OPAMP,          /* O in+ in- out; ideal without a value */
    ELEMENT_TRANSFORMER,    /* N p+ p- s+ s- */
    ELEMENT_COUPLING,       /* K, with two or more links */
    ELEMENT_LINE,           /* T a+ a- b+ b-, with SETTING_Z0 and SETTING_TD */
    ELEMENT_DIODE,          /* D anode cathode */
    ELEMENT_BJT,            /* Q base collector emitter */
    ELEMENT_MOSFET,         /* M gate drain source */
    ELEMENT_KIND_COUNT
} ElementKind;

/* The name=value settings. Readers turn each dialect's own into these, or into further elements. */
typedef enum {
    SETTING_IC,
    SETTING_AC,    /* the AC magnitude of a source whose value is something else: DC 5 AC 1 */
    SETTING_PHASE, /* of the AC part, in degrees */
    SETTING_PORT,  /* a source's port number; its SETTING_Z0 is the reference impedance */
    SETTING_TOL,   /* relative tolerance */
    SETTING_Z0,
    SETTING_TD,
    SETTING_RON,
    SETTING_ROFF,
    SETTING_VBE,
    SETTING_VT,
    SETTING_VA,
    SETTING_RB,
    SETTING_RPI,
    SETTING_RO,
    SETTING_GM,
    SETTING_CPI,
    SETTING_CMU,
    SETTING_CJE, /* with SETTING_TF: cpi = cje + gm*tf */
    SETTING_TF,
    SETTING_VTH, /* positive for an enhancement device, PMOS too */
    SETTING_LAMBDA,
    SETTING_CGS,
    SETTING_CGD,
    SETTING_KEY_COUNT
} SettingKey;

typedef struct {
    SettingKey key;
    const Expr *value;
} Setting;

/* One row of the element table. */
typedef struct {
    char letter;
    const char *noun; /* "resistor" */
    const char *pins; /* for messages: "a b" */
    unsigned pin_count;
    unsigned min_links; /* how many other elements it names, at least */
    bool has_value;
    bool two_terminal; /* one current flows through it, from pins[0] to pins[1] */
    const char *unit;  /* of its value */
    uint32_t settings; /* bit k is set when it takes SettingKey k */
} ElementType;

/* What a source's value is. A value that holds t or s is a signal, whatever the mode. */
typedef enum {
    SOURCE_UNMARKED, /* no keyword: DC where it has a value, else whatever the analysis needs */
    SOURCE_DC,
    SOURCE_AC,
    SOURCE_STEP
} SourceMode;

typedef enum { WAVEFORM_SIN, WAVEFORM_PULSE, WAVEFORM_PWL, WAVEFORM_EXP } WaveformKind;

/* One of SPICE's waveforms, with as many of its arguments as were written, in SPICE's order. */
typedef struct {
    WaveformKind kind;
    ExprList arguments;
} Waveform;

/* Where something was written. `file` is NULL for what the program made. */
typedef struct {
    const char *file;
    uint32_t line;
} Origin;

/* What it points to is immutable, so a copy of the struct may be changed freely. */
typedef struct {
    const char *name; /* the first letter after the last dot is that of its kind: R1, X1.R2 */
    ElementKind kind;
    Node pins[MAX_PINS];
    SourceMode mode;
    bool p_type;       /* a PNP or PMOS transistor */
    bool from_model;   /* its figures came from a SPICE .model card */
    const Expr *value; /* NULL when left out */
    const Waveform *waveform;
    const char *const *links; /* names: the controlling element of H and F, the inductors of K */
    const Setting *settings;
    uint32_t link_count, setting_count;
    Origin origin;
} Element;

const ElementType *element_type(ElementKind kind);
/* The letter may be in either case. */
bool element_kind_of_letter(char letter, ElementKind *kind);
bool element_is_source(const Element *element);
bool element_is_transistor(const Element *element);
/* Whether it is a source given by a waveform or a STEP, or in t or s. */
bool element_is_signal(Context *ctx, const Element *element);
/* A source's AC magnitude times exp(j*phase); NULL when it has none. */
const Expr *element_ac_level(Context *ctx, const Element *source);

const char *setting_name(SettingKey key);
/* Without regard to case. */
bool setting_find(const char *name, SettingKey *key);
/* NULL when it is not set. */
const Expr *element_setting(const Element *element, SettingKey key);
/* A NULL value removes the setting. */
void element_set(Context *ctx, Element *element, SettingKey key, const Expr *value);

/* The symbol that stands for an element of this name. A character that a formula cannot hold
 * becomes '_', and a name that formulas reserve gets a '_' after it. */
const Expr *element_symbol(Context *ctx, const char *name);

/* "file:line: ", or "", to start a message with. */
const char *origin_prefix(Context *ctx, Origin origin);

#endif
