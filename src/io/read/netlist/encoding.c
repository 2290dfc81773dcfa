/* A byte-order mark tells the encoding. Without one, UTF-16 shows by the zero in every other byte.
 * Anything else is UTF-8 wherever it is valid and Windows-1252, which contains Latin-1, elsewhere:
 * a file that two editors have saved may hold both. */
#include "io/read/netlist/encoding.h"

#include <string.h>

enum {
    END_OF_FILE_MARK = 0x1a,
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    LAST_CHARACTER = 0x10ffff,
    MICRO_SIGN = 0xb5,
    A_CIRCUMFLEX = 0xc2,
    SNIFFED_BYTES = 512
};

typedef struct {
    const unsigned char *at, *end;
    size_t width; /* of a code unit: 1, 2 or 4 */
    bool big_endian;
} Decoder;

static Decoder decoder_for(const char *bytes, size_t length) {
    Decoder decoder = {(const unsigned char *)bytes, (const unsigned char *)bytes + length, 1,
                       false};
    size_t zeros[2] = {0, 0}, sniffed = length < SNIFFED_BYTES ? length : SNIFFED_BYTES;
    for (size_t i = 0; i < sniffed; i++) zeros[i % 2] += bytes[i] == '\0';
    bool little_mark = length >= 2 && memcmp(bytes, "\xff\xfe", 2) == 0;
    bool big_mark = length >= 2 && memcmp(bytes, "\xfe\xff", 2) == 0;
    if (length >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4))) {
        decoder.width = 4;
        decoder.big_endian = !little_mark;
    } else if (little_mark || big_mark) {
        decoder.width = 2;
        decoder.big_endian = big_mark;
    } else if ((zeros[0] > sniffed / 8) != (zeros[1] > sniffed / 8)) {
        decoder.width = 2;
        decoder.big_endian = zeros[0] > zeros[1];
    }
    return decoder;
}

static uint32_t next_unit(Decoder *decoder) {
    uint32_t unit = 0;
    for (size_t i = 0; i < decoder->width && decoder->at < decoder->end; i++) {
        size_t place = decoder->big_endian ? decoder->width - 1 - i : i;
        unit |= (uint32_t)*decoder->at++ << (8 * place);
    }
    return unit;
}

static bool is_surrogate(uint32_t c) {
    return c >= 0xd800 && c <= 0xdfff;
}

static uint32_t next_wide(Decoder *decoder) {
    uint32_t first = next_unit(decoder);
    if (!is_surrogate(first)) return first <= LAST_CHARACTER ? first : REPLACEMENT;
    Decoder ahead = *decoder;
    uint32_t second = next_unit(&ahead);
    if (first >= 0xdc00 || second < 0xdc00 || second > 0xdfff) return REPLACEMENT;
    *decoder = ahead;
    return 0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00);
}

static uint32_t from_windows_1252(uint32_t byte) {
    static const uint16_t table[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? table[byte - 0x80] : byte;
}

static uint32_t next_narrow(Decoder *decoder) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t first = *decoder->at++;
    size_t more = first >= 0xf8 ? 0 : first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc0;
    if (!more || more > (size_t)(decoder->end - decoder->at)) return from_windows_1252(first);
    uint32_t c = first & (0x3fU >> more);
    for (size_t i = 0; i < more; i++) {
        if ((decoder->at[i] & 0xc0) != 0x80) return from_windows_1252(first);
        c = c << 6 | (decoder->at[i] & 0x3fU);
    }
    if (c < least[more] || c > LAST_CHARACTER || is_surrogate(c)) return from_windows_1252(first);
    decoder->at += more;
    return c;
}

static uint32_t next_character(Decoder *decoder) {
    return decoder->width == 1 ? next_narrow(decoder) : next_wide(decoder);
}

static bool skip_character(Decoder *decoder, uint32_t wanted) {
    Decoder ahead = *decoder;
    if (ahead.at == ahead.end || next_character(&ahead) != wanted) return false;
    *decoder = ahead;
    return true;
}

/* What a word processor or a web page put in place of a plain character; 0 for one without width.
 */
static uint32_t made_plain(uint32_t c) {
    if (c == '\r' || c == 0x2028 || c == 0x2029) return '\n';
    if (c == '\t' || c == '\f' || c == '\v' || c == END_OF_FILE_MARK) return ' ';
    if (c == 0xa0 || (c >= 0x2000 && c <= 0x200a) || c == 0x202f || c == 0x3000) return ' ';
    if (c == BYTE_ORDER_MARK || (c >= 0x200b && c <= 0x200f) || c == 0x2060 || c == 0xad) return 0;
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014)) return '-';
    if (c == 0x2018 || c == 0x2019) return '\'';
    if (c == 0x201c || c == 0x201d) return '"';
    if (c >= 0xff01 && c <= 0xff5e) return c - 0xff01 + '!';
    return c;
}

static void add_utf8(Context *ctx, Text *out, uint32_t c) {
    static const uint32_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned more = c >= 0x10000 ? 3 : c >= 0x800 ? 2 : c >= 0x80;
    text_add_char(ctx, out, (char)(lead[more] | c >> (6 * more)));
    while (more--) text_add_char(ctx, out, (char)(0x80 | (c >> (6 * more) & 0x3f)));
}

/* Most files are all ASCII, and are copied in one piece. */
static void copy_plain_run(Context *ctx, Decoder *decoder, Text *out) {
    const unsigned char *start = decoder->at, *p = start;
    while (p < decoder->end && ((*p >= ' ' && *p < 0x7f) || *p == '\n')) p++;
    text_add_bytes(ctx, out, (const char *)start, (size_t)(p - start));
    decoder->at = p;
}

static bool only_padding_is_left(Decoder decoder) {
    while (decoder.at < decoder.end && !*decoder.at) decoder.at++;
    return decoder.at == decoder.end;
}

static Text decode(Context *ctx, const char *bytes, size_t length, const char *path, bool plain) {
    Decoder decoder = decoder_for(bytes, length);
    Text out = {0};
    text_reserve(ctx, &out, length / decoder.width + 1);
    for (;;) {
        if (decoder.width == 1) copy_plain_run(ctx, &decoder, &out);
        if (decoder.at == decoder.end) break;
        uint32_t c = next_character(&decoder);
        if (!c && only_padding_is_left(decoder)) break;
        if (!c) fail(ctx, ERROR_INPUT, "%s holds binary data, not text", path);
        if (c == '\r') skip_character(&decoder, '\n');
        /* UTF-8's micro sign, once opened as Latin-1 and saved again. */
        if (c == A_CIRCUMFLEX && skip_character(&decoder, MICRO_SIGN)) c = MICRO_SIGN;
        if (plain || c == '\r' || c == BYTE_ORDER_MARK || c == END_OF_FILE_MARK) c = made_plain(c);
        const bool is_control = c != '\n' && (c < ' ' || c == 0x7f);
        if (c) add_utf8(ctx, &out, plain && is_control ? REPLACEMENT : c);
    }
    text_string(ctx, &out);
    return out;
}

Text decode_text(Context *ctx, const char *bytes, size_t length, const char *path) {
    return decode(ctx, bytes, length, path, true);
}

Text decode_verbatim(Context *ctx, const char *bytes, size_t length, const char *path) {
    return decode(ctx, bytes, length, path, false);
}
