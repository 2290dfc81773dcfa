/* The words on a schematic: names, values and what controls a source, each one line long. */
#ifndef IO_DRAW_SCHEMATIC_PHRASE_H
#define IO_DRAW_SCHEMATIC_PHRASE_H

#include "cas/base/text.h"
#include "circuit/circuit.h"
#include "io/draw/schematic/geometry.h"

enum { FONT_SIZE = 13, SUBSCRIPT_SIZE = 10, LINE_HEIGHT = 15, BASELINE = 11 };

typedef enum { SPAN_UPRIGHT, SPAN_ITALIC, SPAN_SUBSCRIPT } SpanStyle;

typedef struct {
    const char *text; /* not escaped */
    SpanStyle style;
} Span;

typedef struct {
    LIST(Span) spans;
    const char *latex; /* the same, for text mode */
    int width;         /* in the widest of the common fonts */
} Phrase;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

/* A phrase in its place. */
typedef struct {
    const Phrase *phrase;
    Box box;
    Alignment alignment;
} Label;

const Phrase *phrase_of_node(Context *ctx, const Circuit *circuit, Node node);
const Phrase *phrase_of_name(Context *ctx, const Element *element);
/* NULL when there is nothing to say. */
const Phrase *phrase_of_value(Context *ctx, const Circuit *circuit, const Element *element);
/* "K1 = 0.9", and with `whole` also the names of the inductors. */
const Phrase *phrase_of_coupling(Context *ctx, const Element *coupling, bool whole);

/* The label whose top edge starts, is centred or ends at the spot. */
Label phrase_place(const Phrase *phrase, Spot top, Alignment alignment);

#endif
