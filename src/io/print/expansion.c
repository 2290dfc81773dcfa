/* The terms come in batches of one power of s, as sorted keys with a bit for each symbol
 * (cas/linear/stream/paths.h). A table spells several bits at once:
 *
 *     symbols C1 C2 R1 R2 ...      bits 1011...      "C1*R1*R2*..."
 *
 * Neighbours differ mostly in their last symbols, so the text of the others is kept from one term
 * to the next. A term then costs five short copies, whatever the format. */
#include "io/print/expansion.h"

#include <string.h>

#include "cas/linear/stream/terms.h"
#include "cas/poly/order.h"

enum {
    TABLE_BITS = 8, /* it divides the bits of a word */
    TABLE_SIZE = 1 << TABLE_BITS,
    HEAD_TABLE = 2, /* the tables from this one up spell the head of a term */
    STRIDE = 32,    /* bytes are copied so many at a time, past the end where need be */
    RUN_BYTES = 1 << 18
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
    writer.table_count = writer.paths.symbols.count / TABLE_BITS + HEAD_TABLE;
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

/* The writing of the terms of one power of s. */
typedef struct {
    Piece number, tail, one, line_break, leading_minus;
    size_t times_length, longest;
    char *head; /* the number and the first symbols of the latest term */
    size_t head_length;
} Slice;

static inline Piece look_up(Context *ctx, const Writer *writer, size_t table, const uint64_t *key) {
    const size_t bit = table * TABLE_BITS;
    const size_t bits = key[bit / KEY_WORD_BITS] >> bit % KEY_WORD_BITS & (TABLE_SIZE - 1);
    Piece *piece = &writer->tables[table * TABLE_SIZE + bits];
    if (!piece->bytes) *piece = make_piece(ctx, writer, table, bits);
    return *piece;
}

static void spell_head(Context *ctx, const Writer *writer, Slice *slice, const uint64_t *key) {
    char *at = put(slice->head, slice->number);
    for (size_t table = writer->paths.symbols.count / TABLE_BITS; table >= HEAD_TABLE; table--)
        at = put(at, look_up(ctx, writer, table, key));
    slice->head_length = (size_t)(at - slice->head);
}

static inline bool same_head(const uint64_t *a, const uint64_t *b, size_t words) {
    return (a[0] ^ b[0]) >> HEAD_TABLE * TABLE_BITS == 0 &&
           (words == 1 || key_compare(a + 1, b + 1, words - 1) == 0);
}

static inline char *put_sign(Writer *writer, const Slice *slice, char *at, bool minus) {
    const TermSpelling *spelling = writer->spelling;
    const size_t written = writer->written++;
    if (written == 0)
        return minus != expr_has_minus(writer->paths.scale) ? put(at, slice->leading_minus) : at;
    if (spelling->line_break && written % spelling->terms_per_line == 0)
        at = put(at, slice->line_break);
    return put(at, writer->signs[minus]);
}

/* Each factor comes with a sign of multiplication, and the last of those is taken back. */
static inline char *put_term(Context *ctx, const Writer *writer, const Slice *slice, char *start,
                             const uint64_t *key) {
    char *at = put(start, (Piece){slice->head, slice->head_length});
    at = put(at, look_up(ctx, writer, 1, key));
    at = put(at, look_up(ctx, writer, 0, key));
    at = put(at, slice->tail);
    return at == start ? put(at, slice->one) : at - slice->times_length;
}

static Slice slice_new(Context *ctx, const Writer *writer, size_t power) {
    const TermSpelling *spelling = writer->spelling;
    const Expr *s_power = expr_raise(ctx, expr_s(ctx), writer->paths.shift + (int64_t)power);
    Slice slice = {.number = piece_of(ctx, writer->number), .one = piece_of(ctx, writer->one)};
    slice.tail = piece_of(ctx, spell_factor(ctx, spelling, s_power));
    slice.line_break = piece_of(ctx, spelling->line_break ? spelling->line_break : "");
    slice.leading_minus = piece_of(ctx, spelling->leading_minus);
    slice.times_length = strlen(spelling->times);
    slice.longest = writer->longest + slice.number.length + slice.one.length + slice.tail.length +
                    slice.line_break.length + writer->signs[0].length + writer->signs[1].length +
                    slice.leading_minus.length + STRIDE;
    slice.head = allocate(ctx, slice.longest, 1);
    return slice;
}

static void write_batch(Context *ctx, Text *out, Writer *writer, Slice *slice, Batch batch) {
    const size_t words = writer->paths.words;
    const uint64_t *key = batch.keys, *const end = key + batch.count * words;
    while (key < end) {
        char *const start = text_reserve(ctx, out, RUN_BYTES + slice->longest), *at = start;
        for (; key < end && at < start + RUN_BYTES; key += words) {
            if (key == batch.keys || !same_head(key, key - words, words))
                spell_head(ctx, writer, slice, key);
            at = put_term(ctx, writer, slice, put_sign(writer, slice, at, key[0] & KEY_MINUS), key);
        }
        out->length += (size_t)(at - start);
    }
}

void print_expansion(Context *ctx, Text *out, const Expr *expansion, const TermSpelling *spelling) {
    text_reserve(ctx, out, 1); /* so that its bytes do not belong to the region below */
    Region *scratch = region_enter(ctx);
    Writer writer = writer_new(ctx, expansion, spelling);
    TermStream *stream = terms_open(ctx, &writer.paths, 0);
    for (Batch batch; terms_next(ctx, stream, &batch);) {
        progress(ctx, "writing terms", writer.written, writer.paths.total);
        Slice slice = slice_new(ctx, &writer, batch.power);
        write_batch(ctx, out, &writer, &slice, batch);
    }
    region_free(ctx, scratch);
}
