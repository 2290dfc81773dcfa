#include "io/read/netlist/deck.h"

#include <string.h>

enum { MAX_COLLECTED_CARDS = 20000000 };

/* One pass over one file. */
typedef struct {
    Deck *deck;
    const Source *source;
    size_t next;           /* the index of the next card */
    size_t next_endl;      /* that of the next .endl, where it has been looked for */
    Block *block, *home;   /* where cards go now, and where they went at the start */
    const char *section;   /* the one .lib section to take, or NULL for all outside sections */
    bool definitions_only; /* a whole file named by .lib: its own elements are not wanted */
    size_t open_conditions;

    Card card;
    Scanner in;
    Word keyword;

    /* What the card asks to include. That is done outside the attempt to read the card. */
    const Source *included;
    Word included_section;
    bool included_as_library;
} Collector;

static void collect(Collector collector);

static Block *block_new(Context *ctx, Word name, Block *parent) {
    Block *block = NEW(ctx, Block);
    *block = (Block){.name = name, .parent = parent};
    block->port_index.caseless = block->definition_index.caseless = true;
    block->subcircuit_index.caseless = block->model_index.caseless = true;
    return block;
}

static Word require(Collector *c, Word word, const char *what) {
    if (!word.text) reject(c->deck->faults, word, "%s needs %s", c->keyword.text, what);
    return word;
}

static void refuse_conditional(const Collector *c) {
    if (c->open_conditions)
        reject(c->deck->faults, c->keyword, "only elements may stand within .if, not %s",
               c->keyword.text);
}

static Definition scan_definition(Collector *c) {
    Faults *faults = c->deck->faults;
    Definition definition = {.name = require(c, scan_name(&c->in), "a name")};
    const char *name = definition.name.text;
    if (is_digit(name[0])) reject(faults, definition.name, "'%s' cannot be a name", name);
    bool function_card = is_among(c->keyword.text, ".func .function");
    if (*c->in.at == '(' || (function_card && scan_character(&c->in, '('))) {
        definition.is_function = true;
        scan_character(&c->in, '(');
        while (!scan_character(&c->in, ')'))
            LIST_PUSH(faults->ctx, definition.formals,
                      require(c, scan_name(&c->in), "names and then ')'").text);
    }
    scan_character(&c->in, '=');
    definition.value = scan_formula(&c->in);
    if (!definition.value.text) reject(faults, definition.name, "%s needs a value", name);
    return definition;
}

static void read_definitions(Collector *c) {
    refuse_conditional(c);
    do {
        Definition definition = scan_definition(c);
        block_define(c->deck, c->block, definition);
    } while (!scan_at_end(&c->in) && *c->in.at != '*');
}

static void add_subcircuit(Collector *c, Block *parent, Block *block) {
    Context *ctx = c->deck->faults->ctx;
    size_t index = name_map_get(&parent->subcircuit_index, block->name.text);
    if (index == NOT_FOUND) {
        name_map_put(ctx, &parent->subcircuit_index, block->name.text, parent->subcircuits.count);
        LIST_PUSH(ctx, parent->subcircuits, block);
        return;
    }
    Word first = parent->subcircuits.items[index]->name;
    if (first.source != block->name.source || first.offset != block->name.offset)
        remark(c->deck->faults, NOTICE_WARNING, block->name,
               "subcircuit %s is defined again; the first definition holds", block->name.text);
}

static void open_subcircuit(Collector *c) {
    Faults *faults = c->deck->faults;
    Block *parent = c->block, *block = block_new(faults->ctx, scan_name(&c->in), parent);
    size_t depth = 0;
    for (const Block *outer = parent; outer; outer = outer->parent) depth++;
    if (depth > MAX_NESTING)
        reject_past_limit(faults, c->keyword, "past the limit of %d nested subcircuits",
                          MAX_NESTING);
    c->block = block;
    require(c, block->name, "a name");
    refuse_conditional(c);
    add_subcircuit(c, parent, block);
    while (!scan_at_end(&c->in) && !scan_sees_setting(c->in)) {
        Scanner before = c->in;
        Word port = require(c, scan_node(&c->in), "the names of nodes");
        if (is_among(port.text, "params: param:")) break;
        if (bytes_among(port.text, strcspn(port.text, ":") + 1, "params: param:")) {
            c->in.at = strchr(before.at, ':') + 1;
            break;
        }
        if (name_map_get(&block->port_index, port.text) == NOT_FOUND)
            name_map_put(faults->ctx, &block->port_index, port.text, block->ports.count);
        LIST_PUSH(faults->ctx, block->ports, port.text);
    }
    if (!scan_at_end(&c->in)) read_definitions(c);
}

static void close_subcircuit(Collector *c) {
    if (c->block != c->home)
        c->block = c->block->parent;
    else
        remark(c->deck->faults, NOTICE_WARNING, c->keyword, "this .ends has no .subckt");
}

static void add_model(Collector *c) {
    Faults *faults = c->deck->faults;
    if (c->source->dialect != DIALECT_SPICE)
        reject(faults, c->keyword, "only a SPICE deck has .model cards; try --dialect spice");
    refuse_conditional(c);
    Word name = require(c, scan_name(&c->in), "a name");
    const Model *earlier = NULL;
    size_t index = name_map_get(&c->block->model_index, name.text);
    if (index != NOT_FOUND) earlier = &c->block->models.items[index];
    if (earlier && !string_equal_caseless(earlier->rest.at, c->in.at))
        remark(faults, NOTICE_WARNING, name,
               "model %s is defined again; the first definition holds", name.text);
    if (earlier) return;
    name_map_put(faults->ctx, &c->block->model_index, name.text, c->block->models.count);
    LIST_PUSH(faults->ctx, c->block->models, (Model){name, c->in});
}

static bool card_starts_with(Card card, const char *keywords) {
    const char *text = card.source->clean + card.start;
    return bytes_among(text, strcspn(text, " ("), keywords);
}

/* The index of the next card with one of these keywords, or the number of cards. */
static size_t find_card(const Collector *c, const char *keywords) {
    size_t index = c->next;
    while (index < c->source->cards.count &&
           !card_starts_with(c->source->cards.items[index], keywords))
        index++;
    return index;
}

static void skip_past(Collector *c, const char *ending) {
    c->next = find_card(c, ending) + 1;
    if (c->next > c->source->cards.count)
        remark(c->deck->faults, NOTICE_WARNING, c->keyword,
               "%s is never closed, so the rest of the file is skipped", c->keyword.text);
}

static void skip_control(Collector *c) {
    size_t change = find_card(c, ".endc .endcontrol alter alterparam altermod");
    if (change < find_card(c, ".endc .endcontrol"))
        remark(c->deck->faults, NOTICE_NOTE, card_place(c->source->cards.items[change]),
               "the .control block is not run, so what it alters stays as the netlist has it");
    skip_past(c, ".endc .endcontrol");
}

static void skip_aliases(Collector *c) {
    skip_past(c, ".endaliases");
}

static void skip_data(Collector *c) {
    skip_past(c, ".enddata");
}

static void request(Collector *c, Word path, Word section) {
    Deck *deck = c->deck;
    Context *ctx = deck->faults->ctx;
    const Source *source = deck_load(deck, path);
    if (!source) return;
    refuse_conditional(c);
    const char *key = string_printf(ctx, "%s %s", source->path, section.text ? section.text : "");
    for (size_t i = 0; i < deck->open_files.count; i++)
        if (string_equal(deck->open_files.items[i], key))
            reject(deck->faults, path, "%s includes itself", source->path);
    if (deck->open_files.count > MAX_NESTING)
        reject_past_limit(deck->faults, path,
                          "past the limit of %d nested includes; does a file include itself?",
                          MAX_NESTING);
    c->included = source;
    c->included_section = section;
}

/* A path with spaces need not be quoted, so the whole rest of the card may be one. */
static Word scan_whole_path(Collector *c) {
    Scanner ahead = c->in;
    Word whole = scan_rest(&ahead), path = require(c, scan_path(&c->in), "a file");
    Word more = scan_rest(&(Scanner){c->in.faults, c->source, c->in.at});
    bool quoted = whole.offset != path.offset;
    if (quoted || !more.text || !(strpbrk(more.text, "./\\") || deck_has_file(c->deck, whole)))
        return path;
    c->in = ahead;
    return whole;
}

static void read_include(Collector *c) {
    Word path = scan_whole_path(c);
    scan_finish(&c->in);
    request(c, path, (Word){0});
}

/* ".lib FILE SECTION" and ".lib FILE" include; ".lib SECTION" opens a section, up to its .endl. */
static void read_library(Collector *c) {
    if (scan_at_end(&c->in)) return;
    Word path = scan_whole_path(c), section = scan_path(&c->in);
    bool is_word = !section.text && !strpbrk(path.text, "./\\");
    if (is_word && c->next_endl < c->next) c->next_endl = find_card(c, ".endl");
    if (is_word && c->next_endl < c->source->cards.count) {
        skip_past(c, ".endl");
        return;
    }
    request(c, path, section);
    c->included_as_library = !section.text;
}

static void end_section(Collector *c) {
    if (c->section) c->next = c->source->cards.count;
}

/* ngspice reads on after .end, and other simulators do not. An included file's .end ends nothing.
 */
static void read_end(Collector *c) {
    if (c->deck->open_files.count > 1) return;
    if (c->next < c->source->cards.count)
        remark(c->deck->faults, NOTICE_WARNING, card_place(c->source->cards.items[c->next]),
               "what follows .end is not read");
    c->next = c->source->cards.count;
}

static void read_alter(Collector *c) {
    remark(c->deck->faults, NOTICE_WARNING, c->keyword,
           "the circuit is read as it stands before .alter");
    c->next = c->source->cards.count;
}

static void read_global(Collector *c) {
    for (Word node = scan_node(&c->in); node.text; node = scan_node(&c->in))
        name_map_put(c->deck->faults->ctx, &c->deck->global_nodes, node.text, 0);
}

/* A title may hold what would start a comment elsewhere. */
static void read_title(Collector *c) {
    const char *start = c->source->text + c->keyword.offset + c->keyword.length;
    start += strspn(start, " ");
    size_t length = strcspn(start, "\n");
    while (length && start[length - 1] == ' ') length--;
    if (length && c->deck->open_files.count == 1)
        c->deck->title = string_slice(c->deck->faults->ctx, start, length);
}

static void keep_in_place(Collector *c) {
    if (c->definitions_only && c->block == c->home) return;
    /* While a block's cards are a run of one file's, it borrows them. */
    CardList *cards = &c->block->cards;
    Card *card = &c->source->cards.items[c->next - 1];
    if (!cards->count) cards->items = card;
    if (!cards->capacity && cards->items + cards->count == card)
        cards->count++;
    else
        LIST_PUSH(c->deck->faults->ctx, *cards, *card);
}

static void read_condition(Collector *c) {
    if (is_among(c->keyword.text, ".if")) c->open_conditions++;
    if (!c->open_conditions) reject(c->deck->faults, c->keyword, "%s has no .if", c->keyword.text);
    if (is_among(c->keyword.text, ".endif")) c->open_conditions--;
    keep_in_place(c);
}

static void keep_directive(Collector *c) {
    LIST_PUSH(c->deck->faults->ctx, c->deck->directives, c->card);
}

static void mark_ltspice(Collector *c) {
    c->deck->from_ltspice = true;
}

/* Xyce's ".preprocess replaceground true". Its other requests leave the answer as it is. */
static void read_preprocess(Collector *c) {
    if (scan_keyword(&c->in, "replaceground"))
        c->deck->replaces_ground = scan_keyword(&c->in, "true");
}

static void pass_over(Collector *c) {
    (void)c;
}

static void read_directive(Context *ctx, void *data) {
    static const struct {
        const char *keywords;
        void (*read)(Collector *c);
    } directives[] = {
        {".param .params .parameter .parameters .global_param .func .function", read_definitions},
        {".subckt .macro", open_subcircuit},
        {".ends .eom", close_subcircuit},
        {".model", add_model},
        {".include .inc .incl", read_include},
        {".lib .library", read_library},
        {".endl", end_section},
        {".end", read_end},
        {".alter", read_alter},
        {".global", read_global},
        {".title", read_title},
        {".control", skip_control},
        {".aliases", skip_aliases},
        {".data", skip_data},
        {".if .elseif .elif .else .endif", read_condition},
        {".ic .dcvolt .connect", keep_in_place},
        {".ac .sp .tran .temp .option .options .opt .opti .step", keep_directive},
        {".backanno", mark_ltspice},
        {".preprocess", read_preprocess},
        {".dialect .op .dc .tf .pz .noise .disto .sens .four .fourier .fft .pss .hb .net .lin .mc "
         ".wcase .print .plot .graph .probe .probe64 .probe/csdf .save .saveall .meas .measure "
         ".width .watch .wave .nodeset .savebias .csparam .protect .prot .unprotect .unprot "
         ".result .autoconverge .external .endc",
         pass_over},
    };
    (void)ctx;
    Collector *c = data;
    c->in = scanner_new(c->deck->faults, c->card);
    c->keyword = scan_name(&c->in);
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        if (is_among(c->keyword.text, directives[i].keywords)) {
            directives[i].read(c);
            return;
        }
    if (c->source->dialect == DIALECT_NATIVE)
        reject(c->deck->faults, c->keyword, "unknown directive %s", c->keyword.text);
    remark(c->deck->faults, NOTICE_WARNING, c->keyword, "the unknown card %s is skipped",
           c->keyword.text);
}

/* A fault within a SPICE subcircuit counts only once that is used. */
static void read_or_defer(Context *ctx, void *data) {
    Collector *c = data;
    Faults *faults = c->deck->faults;
    ErrorKind error = context_try(ctx, read_directive, c);
    if (error == ERROR_NONE) return;
    if (error != ERROR_INPUT || c->source->dialect != DIALECT_SPICE || !c->block->name.text)
        fail_again(ctx);
    if (c->block->fault.text) return;
    c->block->fault = faults->located ? faults->blame : card_place(c->card);
    c->block->fault.text = string_copy(ctx, ctx->message);
}

static void find_section(Context *ctx, void *data) {
    (void)ctx;
    Collector *c = data;
    while ((c->next = find_card(c, ".lib .library")) < c->source->cards.count) {
        Scanner in = scanner_new(c->deck->faults, c->source->cards.items[c->next++]);
        scan_name(&in);
        Word name = scan_path(&in);
        if (name.text && scan_at_end(&in) && string_equal_caseless(name.text, c->section)) return;
    }
    reject(c->deck->faults, c->keyword, "%s has no section %s", c->source->path, c->section);
}

static void report_open_block(Context *ctx, void *data) {
    (void)ctx;
    Collector *c = data;
    if (c->block != c->home) reject(c->deck->faults, c->block->name, "this .subckt has no .ends");
    reject(c->deck->faults, card_place(c->card), "an .if before this line has no .endif");
}

static void collect_included(Collector *c) {
    Collector inner = {.deck = c->deck, .source = c->included, .block = c->block, .home = c->block};
    inner.keyword = c->included_section;
    inner.section = c->included_section.text;
    inner.definitions_only = c->included_as_library || (c->definitions_only && c->block == c->home);
    if (inner.section) faults_attempt(c->deck->faults, inner.keyword, find_section, &inner);
    collect(inner);
}

static void collect(Collector collector) {
    Collector *c = &collector;
    Deck *deck = c->deck;
    Context *ctx = deck->faults->ctx;
    deck->card_count += c->source->cards.count;
    if (deck->card_count > MAX_COLLECTED_CARDS)
        fail(ctx, ERROR_LIMIT, "%s: with all includes, the netlist is past the limit of %d cards",
             c->source->path, MAX_COLLECTED_CARDS);
    LIST_PUSH(ctx, deck->open_files,
              string_printf(ctx, "%s %s", c->source->path, c->section ? c->section : ""));
    while (c->next < c->source->cards.count) {
        c->card = c->source->cards.items[c->next++];
        const char *text = c->source->clean + c->card.start;
        if (text[0] != '.' || (text[1] == '.' && c->source->dialect == DIALECT_LCAPY)) {
            keep_in_place(c);
            continue;
        }
        c->included = NULL;
        c->included_as_library = false;
        faults_attempt(deck->faults, card_place(c->card), read_or_defer, c);
        if (c->included) collect_included(c);
    }
    if (c->block != c->home || c->open_conditions)
        faults_attempt(deck->faults, card_place(c->card), report_open_block, c);
    deck->open_files.count--;
}

void deck_collect(Deck *deck, const Source *source) {
    if (!deck->top) deck->top = block_new(deck->faults->ctx, (Word){0}, NULL);
    deck->global_nodes.caseless = true;
    deck->main = source;
    if (source->title) deck->title = source->title;
    collect((Collector){.deck = deck, .source = source, .block = deck->top, .home = deck->top});
}
