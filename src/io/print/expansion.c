/* The terms come one power of s at a time, as sorted keys with a bit for each symbol
 * (cas/linear/stream/paths.h). A table spells several bits at once:
 *
 *     symbols C1 C2 R1 R2 ...      bits 1011...      "C1*R1*R2*..."
 *
 * so a term costs a few copies of bytes, whatever the format. */
#include "io/print/expansion.h"

#include <string.h>

#include "cas/linear/stream/paths.h"
#include "cas/poly/order.h"

enum {
    TABLE_BITS = 8, /* it divides the bits of a word */
    TABLE_SIZE = 1 << TABLE_BITS,
    STRIDE = 32, /* bytes are copied so many at a time, past the end where need be */
    BATCH_BYTES = 1 << 15
};

/* Text with at least STRIDE readable bytes after it. */
typedef struct {
    const char *bytes;
    size_t length;
} Piece;

/* A factor of the terms: one with a bit, one that all terms have, or both. */
typedef struct {
    size_t bit; /* 0 when it has none */
    const char *without, *with;
} Column;

typedef LIST(Column) ColumnList;

typedef struct {
    const TermSpelling *spelling;
    Paths paths;
    Piece *tables; /* TABLE_SIZE pieces for each TABLE_BITS of a key; made when first needed */
    size_t table_count;
    ColumnList columns;
    size_t
        *first_column; /* the columns of table k are first_column[k + 1] .. first_column[k] - 1 */
    Piece signs[2];    /* by the sign bit of a key */
    const char *number, *one;
    size_t longest, written;
} Writer;

static Piece piece_of(Context *ctx, const char *string) {
    const size_t length = strlen(string);
    return (Piece){memcpy(allocate(ctx, length + STRIDE, 1), string, length + 1), length};
}

static inline char *put(char *at, Piece piece) {
    size_t done = 0;
    do memcpy(at + done, piece.bytes + done, STRIDE);
    while ((done += STRIDE) < piece.length);
    return at + piece.length;
}

/* "R1^2*", or nothing for 1. */
static const char *spell_factor(Context *ctx, const TermSpelling *spelling, const Expr *factor) {
    if (expr_is(factor, 1)) return "";
    return string_printf(ctx, "%s%s", spelling->spell(ctx, factor, spelling->data),
                         spelling->times);
}

static void add_column(Context *ctx, Writer *writer, size_t bit, const Expr *without,
                       const Expr *with) {
    Column column = {bit, spell_factor(ctx, writer->spelling, without), ""};
    column.with = with == without ? column.without : spell_factor(ctx, writer->spelling, with);
    writer->longest += strlen(column.without) + strlen(column.with);
    LIST_PUSH(ctx, writer->columns, column);
}

/* Merges the symbols that have bits with the factors that all terms share. */
static void list_columns(Context *ctx, Writer *writer) {
    const Paths *paths = &writer->paths;
    const Expr *common = expr_without_coefficient(ctx, paths->scale), *one = expr_integer(ctx, 1);
    const ExprList shared = common == one ? (ExprList){0} : order_factors(ctx, common);
    size_t next = 0;
    for (size_t i = 0; i < paths->symbols.count; i++) {
        const Expr *symbol = paths->symbols.items[i], *without = one;
        for (; next < shared.count && order_symbols(expr_base(shared.items[next]), symbol) < 0;
             next++)
            add_column(ctx, writer, 0, shared.items[next], shared.items[next]);
        if (next < shared.count && expr_base(shared.items[next]) == symbol)
            without = shared.items[next++];
        add_column(ctx, writer, paths_bit(paths, i), without, expr_multiply(ctx, without, symbol));
        writer->first_column[paths_bit(paths, i) / TABLE_BITS] = writer->columns.count;
    }
    for (; next < shared.count; next++)
        add_column(ctx, writer, 0, shared.items[next], shared.items[next]);
    writer->first_column[0] = writer->columns.count;
}

static Piece make_piece(Context *ctx, const Writer *writer, size_t table, size_t bits) {
    Text text = {0};
    for (size_t k = writer->first_column[table + 1]; k < writer->first_column[table]; k++) {
        const Column column = writer->columns.items[k];
        text_add(ctx, &text, bits >> column.bit % TABLE_BITS & 1 ? column.with : column.without);
    }
    const Piece piece = piece_of(ctx, text_string(ctx, &text));
    block_free(ctx, text.bytes);
    return piece;
}

static Writer writer_new(Context *ctx, const Expr *expansion, const TermSpelling *spelling) {
    Writer writer = {.spelling = spelling, .paths = paths_read(ctx, expansion->args[0])};
    writer.table_count = writer.paths.symbols.count / TABLE_BITS + 1;
    writer.tables = NEW_ARRAY(ctx, Piece, writer.table_count * TABLE_SIZE);
    writer.first_column = NEW_ARRAY(ctx, size_t, writer.table_count + 1);
    list_columns(ctx, &writer);
    const Expr *number = expr_coefficient(ctx, writer.paths.scale);
    const bool minus = expr_has_minus(number);
    writer.number = spell_factor(ctx, spelling, minus ? expr_negate(ctx, number) : number);
    writer.one = spelling->spell(ctx, expr_integer(ctx, 1), spelling->data);
    writer.signs[minus] = piece_of(ctx, spelling->plus);
    writer.signs[!minus] = piece_of(ctx, spelling->minus);
    return writer;
}

/* What is the same in all the terms of one power of s. */
typedef struct {
    Piece number, tail, one, line_break;
    size_t times_length, longest;
} Slice;

static char *put_symbols(Context *ctx, Writer *writer, char *at, const uint64_t *key) {
    Piece *table = writer->tables + writer->table_count * TABLE_SIZE;
    for (size_t k = writer->table_count; k-- > 0;) {
        const size_t bit = k * TABLE_BITS;
        const size_t bits = key[bit / KEY_WORD_BITS] >> bit % KEY_WORD_BITS & (TABLE_SIZE - 1);
        table -= TABLE_SIZE;
        if (!table[bits].bytes) table[bits] = make_piece(ctx, writer, k, bits);
        at = put(at, table[bits]);
    }
    return at;
}

static char *put_sign(Context *ctx, Writer *writer, const Slice *slice, char *at, bool minus) {
    const TermSpelling *spelling = writer->spelling;
    const size_t written = writer->written++;
    if (written == 0) {
        const bool negative = minus != expr_has_minus(writer->paths.scale);
        return put(at, piece_of(ctx, negative ? spelling->leading_minus : ""));
    }
    if (spelling->line_break && written % spelling->terms_per_line == 0)
        at = put(at, slice->line_break);
    return put(at, writer->signs[minus]);
}

static char *put_term(Context *ctx, Writer *writer, const Slice *slice, char *at,
                      const uint64_t *key) {
    char *const start = at = put_sign(ctx, writer, slice, at, key[0] & KEY_MINUS);
    if (slice->number.length) at = put(at, slice->number);
    at = put(put_symbols(ctx, writer, at, key), slice->tail);
    return at == start ? put(at, slice->one) : at - slice->times_length;
}

static Slice slice_new(Context *ctx, const Writer *writer, size_t power) {
    const TermSpelling *spelling = writer->spelling;
    const Expr *s_power = expr_raise(ctx, expr_s(ctx), writer->paths.shift + (int64_t)power);
    Slice slice = {.number = piece_of(ctx, writer->number), .one = piece_of(ctx, writer->one)};
    slice.tail = piece_of(ctx, spell_factor(ctx, spelling, s_power));
    slice.line_break = piece_of(ctx, spelling->line_break ? spelling->line_break : "");
    slice.times_length = strlen(spelling->times);
    slice.longest = writer->longest + slice.number.length + slice.one.length + slice.tail.length +
                    slice.line_break.length + writer->signs[0].length + writer->signs[1].length +
                    strlen(spelling->leading_minus) + STRIDE;
    return slice;
}

static void write_slice(Context *ctx, Text *out, Writer *writer, size_t power) {
    const Paths *paths = &writer->paths;
    const size_t count = (size_t)paths_count(paths, paths_root(paths), power);
    if (count == 0) return;
    const Slice slice = slice_new(ctx, writer, power);
    Region *scratch = region_enter(ctx);
    const uint64_t *keys = paths_sorted_keys(ctx, paths, power);
    region_leave(ctx, scratch);
    for (size_t i = 0; i < count;) {
        progress(ctx, "writing terms", i, count);
        char *const start = text_reserve(ctx, out, BATCH_BYTES + slice.longest), *at = start;
        for (; i < count && at < start + BATCH_BYTES; i++)
            at = put_term(ctx, writer, &slice, at, keys + i * paths->words);
        out->length += (size_t)(at - start);
    }
    region_free(ctx, scratch);
}

void print_expansion(Context *ctx, Text *out, const Expr *expansion, const TermSpelling *spelling) {
    text_reserve(ctx, out, 1); /* so that its bytes do not belong to the region below */
    Region *scratch = region_enter(ctx);
    Writer writer = writer_new(ctx, expansion, spelling);
    const PathNode *root = paths_root(&writer.paths);
    for (size_t power = root->high + 1; power-- > root->low;) write_slice(ctx, out, &writer, power);
    region_free(ctx, scratch);
}
