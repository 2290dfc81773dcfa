/* What the readers of all dialects do with a card: take its nodes, and add its elements. */
#ifndef IO_READ_NETLIST_LINE_H
#define IO_READ_NETLIST_LINE_H

#include "io/read/netlist/reader.h"

/* Takes the card's first word as its name. */
Line line_new(Reader *reader, Scope *scope, Card card);
void line_scan_fields(Line *line);
/* Fails at the first field that was not taken, unless it is among the `harmless` settings. */
void line_finish(Line *line, const char *harmless);
/* The value of a setting, or NULL. */
const Expr *line_setting(Line *line, const char *names);
/* Gives the element that setting, if the card has it. */
void line_copy_setting(Line *line, Element *element, SettingKey key, const char *names);

/* The name in the flat circuit of a node of this scope. */
const char *line_node_name(const Line *line, const char *name);
Node line_node(const Line *line, const char *name);
/* Takes `count` nodes; `wanted` names them for the message where some are missing. */
void line_scan_pins(Line *line, Node *pins, unsigned count, const char *wanted);
/* A node within the card's element: L1.ser. */
Node line_inner_node(const Line *line, const char *role);

/* An element without pins, named as the card is. Where the card's letter is another, the name gets
 * the kind's in front, as in E_B1, and links to the card's name lead to it. */
Element line_element(Line *line, ElementKind kind);
/* A further element that the card stands for, named for its role: R_ser_L1. */
Element line_helper(const Line *line, ElementKind kind, const char *role);
/* Lets links to the card's name lead to this element. */
void line_alias(Line *line, const char *element);
void line_link(Line *line, Element *element, const Word *names, size_t count);
/* Adds the element, scaled for as many copies as stand in parallel. */
void line_add(Line *line, Element element);
/* Adds a helper between two nodes. */
void line_add_between(Line *line, Element helper, Node a, Node b, const Expr *value);

/* z0= and td=, or f= with nl= or deg=. */
void line_read_delay(Line *line, Element *element);

/* The letter after the last dot. */
char kind_letter(const char *name);

#endif
