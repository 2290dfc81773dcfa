/* Lcapy's names. In them case matters, and in a circuit's it does not, so of two that differ in
 * nothing else the later gets a '_' after it. */
#include <string.h>

#include "io/read/netlist/lcapy.h"

static const char *distinct_name(Line *line, Spellings *spellings, Word word) {
    Context *ctx = line->ctx;
    size_t index = name_map_get(&spellings->written, word.text);
    if (index != NOT_FOUND) return spellings->given.items[index];
    spellings->taken.caseless = true;
    const char *name = word.text;
    if (name_map_get(&spellings->taken, name) != NOT_FOUND) {
        name = string_printf(ctx, "%s_", word.text);
        while (name_map_get(&spellings->taken, name) != NOT_FOUND)
            name = string_printf(ctx, "%s_%zu", word.text, ++line->reader->unnamed_count);
        remark(line->faults, NOTICE_NOTE, word,
               "%s is called %s here, where case does not tell names apart", word.text, name);
    }
    name_map_put(ctx, &spellings->taken, name, 0);
    name_map_put(ctx, &spellings->written, word.text, spellings->given.count);
    LIST_PUSH(ctx, spellings->given, name);
    return name;
}

bool lcapy_is_only_drawn(const Line *line) {
    const char *text = line->name.source->text + line->name.offset;
    text += strcspn(text, ";\n");
    while (*text == ';' || *text == ',') {
        text += 1 + strspn(text + 1, " ");
        if (bytes_among(text, strcspn(text, " ,\n"), "nosim ignore")) return true;
        text += strcspn(text, ",\n");
    }
    return false;
}

/* "W" and "R?" leave the name to us, and "..." only marks a line that is not drawn. */
const char *lcapy_name_part(Line *line) {
    Word *name = &line->name;
    name->text += strspn(name->text, ".");
    size_t length = strlen(name->text);
    if (string_equal(name->text, "W") || (length && name->text[length - 1] == '?'))
        name->text = string_printf(line->ctx, "%.*sanon%zu", (int)strcspn(name->text, "?"),
                                   name->text, ++line->reader->unnamed_wires);
    const char *written = name->text;
    name->text = distinct_name(line, &line->reader->lcapy_elements, *name);
    return written;
}

void lcapy_scan_pins(Line *line, Node *pins, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        Word node = scan_sees_setting(line->in) ? scan_place(&line->in) : scan_node(&line->in);
        if (!node.text) reject(line->faults, node, "%s needs more nodes", line->name.text);
        /* .p is a node of the part's own. */
        if (node.text[0] == '.')
            node.text = string_printf(line->ctx, "%s%s", line->name.text, node.text);
        pins[i] = line_node(line, distinct_name(line, &line->reader->lcapy_nodes, node));
    }
}

void lcapy_scan_links(Line *line, Element *element, size_t count) {
    Word names[2];
    for (size_t i = 0; i < count; i++) {
        names[i] = scan_name(&line->in);
        if (!names[i].text)
            reject(line->faults, names[i], "%s needs the name of an element here", line->name.text);
        names[i].text = distinct_name(line, &line->reader->lcapy_elements, names[i]);
    }
    line_link(line, element, names, count);
}
