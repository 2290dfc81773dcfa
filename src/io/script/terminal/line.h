/* A line being edited, and what each key does to it. Nothing here touches the terminal. */
#ifndef IO_SCRIPT_TERMINAL_LINE_H
#define IO_SCRIPT_TERMINAL_LINE_H

#include "cas/base/text.h"

/* The keys of Emacs and of the shell, by their control codes. Arrows are turned into these. */
typedef enum {
    KEY_NONE = 0,
    KEY_HOME = 1,         /* Ctrl-A */
    KEY_LEFT = 2,         /* Ctrl-B */
    KEY_INTERRUPT = 3,    /* Ctrl-C */
    KEY_END_OF_INPUT = 4, /* Ctrl-D */
    KEY_END = 5,          /* Ctrl-E */
    KEY_RIGHT = 6,        /* Ctrl-F */
    KEY_BACKSPACE = 8,
    KEY_TAB = 9,
    KEY_ENTER = 10,
    KEY_CUT_TO_END = 11,   /* Ctrl-K */
    KEY_CLEAR_SCREEN = 12, /* Ctrl-L */
    KEY_DOWN = 14,         /* Ctrl-N */
    KEY_UP = 16,           /* Ctrl-P */
    KEY_SEARCH = 18,       /* Ctrl-R */
    KEY_CUT_TO_START = 21, /* Ctrl-U */
    KEY_CUT_WORD = 23,     /* Ctrl-W */
    KEY_PASTE = 25,        /* Ctrl-Y */
    KEY_SUSPEND = 26,      /* Ctrl-Z */
    KEY_DELETE = 256,
    KEY_WORD_LEFT,
    KEY_WORD_RIGHT,
    KEY_CLOSED /* the terminal has gone */
} Key;

/* Start with {.history = ...}. */
typedef struct {
    StringList history;
    Text text;
    size_t cursor;      /* in bytes */
    size_t age;         /* how far back in the history the text came from; 0 for a new line */
    const char *draft;  /* the new line, while an old one is shown */
    const char *sought; /* what Ctrl-R is looking for, while it is pressed again and again */
    const char *cut;
} Line;

/* A key that edits, or a byte to insert. Other keys do nothing. */
void line_press(Context *ctx, Line *line, int key);

/* The name that ends at the cursor. */
const char *line_word(Context *ctx, const Line *line);
/* Extends that name as far as all the `names` that start with it agree, and returns those, sorted.
 */
StringList line_complete(Context *ctx, Line *line, StringList names);

#endif
