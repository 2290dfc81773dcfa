/* How large the flat circuit will be. Sixty subcircuits that each use the next twice make 2^60
 * elements, so the size is added up first, once for each block. */
#include <string.h>

#include "io/read/netlist/builtin.h"
#include "io/read/netlist/line.h"

enum { MAX_FLAT_MEGABYTES = 512 };

typedef struct {
    Reader *reader;
    Block *block;
    Card card;
    Block *called;
    Word name;
} Measurement;

bool card_is_instance(Card card) {
    const char *text = card.source->clean + card.start, *letter = text;
    if (card.source->dialect == DIALECT_NATIVE)
        for (const char *p = text; *p && *p != ' '; p++)
            if (*p == '.') letter = p + 1;
    return to_lower(*letter) == 'x' && *text != '.' && card.source->dialect != DIALECT_LCAPY;
}

static void find_called(Context *ctx, void *data) {
    Measurement *m = data;
    Scanner in = scanner_new(&m->reader->faults, m->card);
    WordList nodes = {0};
    scan_name(&in);
    m->name = scan_instance(&in, &nodes);
    if (nodes.capacity) block_free(ctx, nodes.items);
    if (!m->name.text || is_ideal_opamp(m->reader, m->name.text)) return;
    Block *called = block_find_subcircuit(m->block, m->name.text);
    if (called && called->measuring == BLOCK_BEING_MEASURED)
        reject(&m->reader->faults, m->name, "subcircuit %s contains itself", m->name.text);
    m->called = called;
}

static void refuse_size(Context *ctx, void *data) {
    (void)ctx;
    const Measurement *m = data;
    Faults *faults = &m->reader->faults;
    if (m->block->flat_cards > MAX_FLAT_CARDS)
        reject_past_limit(faults, card_place(m->card),
                          "the flattened circuit is past the limit of %d elements", MAX_FLAT_CARDS);
    reject_past_limit(faults, card_place(m->card),
                      "the flattened netlist is past the limit of %d MB", MAX_FLAT_MEGABYTES);
}

static void refuse_depth(Context *ctx, void *data) {
    (void)ctx;
    const Measurement *m = data;
    reject_past_limit(&m->reader->faults, m->name, "past the limit of %d nested subcircuits",
                      MAX_NESTING);
}

static void measure(Reader *reader, Block *block, unsigned depth);

/* Every inner name grows by that of the instance. */
static void add_instance(Measurement *m, unsigned depth) {
    Word place = card_place(m->card);
    faults_attempt(&m->reader->faults, place, find_called, m);
    Block *called = m->called;
    if (!called) return;
    if (depth < MAX_NESTING) measure(m->reader, called, depth + 1);
    if (depth + called->height >= MAX_NESTING)
        faults_attempt(&m->reader->faults, place, refuse_depth, m);
    if (called->height >= m->block->height) m->block->height = called->height + 1;
    m->block->flat_cards += called->flat_cards;
    m->block->flat_instances += 1 + called->flat_instances;
    m->block->flat_bytes += called->flat_bytes + called->flat_cards * place.length;
}

static void measure(Reader *reader, Block *block, unsigned depth) {
    if (block->measuring == BLOCK_MEASURED) return;
    block->measuring = BLOCK_BEING_MEASURED;
    for (size_t i = 0; i < block->definitions.count; i++)
        block->flat_bytes += (double)sizeof(Slot) + block->definitions.items[i].value.length;
    for (size_t i = 0; i < block->cards.count; i++) {
        Measurement m = {.reader = reader, .block = block, .card = block->cards.items[i]};
        block->flat_cards++;
        block->flat_bytes += (double)strlen(m.card.source->clean + m.card.start);
        if (card_is_instance(m.card)) add_instance(&m, depth);
        if (block->flat_cards > MAX_FLAT_CARDS || block->flat_bytes > MAX_FLAT_MEGABYTES << 20)
            faults_attempt(&reader->faults, card_place(m.card), refuse_size, &m);
    }
    block->measuring = BLOCK_MEASURED;
}

void check_flat_size(Reader *reader) {
    size_t failures = reader->faults.failures;
    measure(reader, reader->deck.top, 0);
    if (reader->faults.failures > failures) faults_report(&reader->faults);
}
