/* The line is always drawn on one row, and scrolls sideways when it is too long for that. So the
 * editor never needs to know where on the screen it is, even after the window is resized. */
#include "io/script/terminal/editor.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "cas/base/character.h"
#include "io/cli/console.h"
#include "io/print/unicode.h"
#include "io/script/terminal/line.h"

enum { ESCAPE = 27, RUBOUT = 127, ESCAPE_WAIT_MILLISECONDS = 100 };
enum { DEFAULT_COLUMNS = 80, MOST_NAMES_LISTED = 120, INDENT = 4 };

typedef struct {
    const Editor *editor;
    struct termios cooked, raw;
    Line line;
    size_t scroll; /* the first byte shown */
    EntryKind ending;
} Session;

size_t terminal_columns(void) {
    size_t columns = console_columns();
    return columns ? columns : DEFAULT_COLUMNS;
}

static bool input_waits(int milliseconds) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, milliseconds) > 0;
}

static int read_byte(void) {
    unsigned char byte;
    ssize_t count;
    do count = read(STDIN_FILENO, &byte, 1);
    while (count < 0 && errno == EINTR);
    return count == 1 ? byte : KEY_CLOSED;
}

/* What follows ESC [ or ESC O: numbers, then a letter or '~'. Ctrl or Alt adds a second number. */
static int read_sequence(void) {
    int byte = read_byte(), first = byte, length = 0;
    for (; byte >= '0' && byte <= ';'; length++) byte = read_byte();
    switch (byte == '~' && length == 1 ? first : byte) {
    case 'A': return KEY_UP;
    case 'B': return KEY_DOWN;
    case 'C': return length > 1 ? KEY_WORD_RIGHT : KEY_RIGHT;
    case 'D': return length > 1 ? KEY_WORD_LEFT : KEY_LEFT;
    case 'H':
    case '1':
    case '7': return KEY_HOME;
    case 'F':
    case '4':
    case '8': return KEY_END;
    case '3': return KEY_DELETE;
    default: return KEY_NONE;
    }
}

static int read_key(void) {
    int byte = read_byte();
    if (byte != ESCAPE) return byte == RUBOUT ? KEY_BACKSPACE : byte;
    if (!input_waits(ESCAPE_WAIT_MILLISECONDS)) return KEY_NONE;
    byte = read_byte();
    if (byte == '[' || byte == 'O') return read_sequence();
    if (byte == RUBOUT) return KEY_CUT_WORD;
    return byte == 'b' ? KEY_WORD_LEFT : byte == 'f' ? KEY_WORD_RIGHT : KEY_NONE;
}

static size_t width_between(Context *ctx, const char *text, size_t from, size_t to) {
    return unicode_width(string_slice(ctx, text + from, to - from));
}

static void draw_prompt(const Editor *editor) {
    printf(editor->colour ? "\r\033[1m%s\033[0m" : "\r%s", editor->prompt);
}

static void draw(Context *ctx, Session *session) {
    const char *text = text_string(ctx, &session->line.text);
    size_t margin = strlen(session->editor->prompt), columns = terminal_columns();
    size_t room = columns > margin + 2 ? columns - margin - 1 : 1;
    size_t cursor = session->line.cursor, length = session->line.text.length;
    size_t start = session->scroll < cursor && length > room ? session->scroll
                   : length > room                           ? cursor
                                                             : 0;
    /* No character is longer than four bytes, so a wider window could never fit. */
    if (cursor - start > 4 * room) start = cursor - 4 * room;
    size_t end = length - start > 4 * room ? start + 4 * room : length;

    Region *scratch = region_enter(ctx);
    while (start < cursor &&
           (character_continues(text[start]) || width_between(ctx, text, start, cursor) > room))
        start++;
    while (end > cursor &&
           (character_continues(text[end]) || width_between(ctx, text, start, end) > room))
        end--;
    draw_prompt(session->editor);
    printf("%.*s\033[K\r\033[%zuC", (int)(end - start), text + start,
           margin + width_between(ctx, text, start, cursor));
    region_free(ctx, scratch);
    fflush(stdout);
    session->scroll = start;
}

/* Leaves the whole line on the screen, and the cursor below it. */
static void leave_line(Context *ctx, Session *session, const char *ending) {
    printf("\r\033[K");
    draw_prompt(session->editor);
    printf("%s%s\n", text_string(ctx, &session->line.text), ending);
    fflush(stdout);
}

static void list_names(StringList names) {
    size_t count = names.count < MOST_NAMES_LISTED ? names.count : MOST_NAMES_LISTED, width = 1;
    for (size_t i = 0; i < count; i++)
        if (strlen(names.items[i]) + 2 > width) width = strlen(names.items[i]) + 2;
    size_t per_row = terminal_columns() > width ? terminal_columns() / width : 1;
    for (size_t i = 0; i < count; i++) {
        bool last = (i + 1) % per_row == 0 || i + 1 == count;
        printf("%-*s%s", last ? 0 : (int)width, names.items[i], last ? "\n" : "");
    }
    if (count < names.count) printf("and %zu more\n", names.count - count);
}

/* With no name to complete, a tab is a blank. So it is in a netlist that is being pasted. */
static void complete(Context *ctx, Session *session) {
    const char *word = line_word(ctx, &session->line);
    if (!*word || (session->editor->continues && input_waits(0))) {
        for (int i = 0; i < INDENT; i++) line_press(ctx, &session->line, ' ');
        return;
    }
    size_t before = session->line.cursor;
    const Editor *editor = session->editor;
    StringList matches = line_complete(ctx, &session->line, editor->names(ctx, editor->data, word));
    if (matches.count < 2 || session->line.cursor != before) return;
    leave_line(ctx, session, "");
    list_names(matches);
}

static void suspend(Context *ctx, Session *session) {
    leave_line(ctx, session, "^Z");
    tcsetattr(STDIN_FILENO, TCSADRAIN, &session->cooked);
    raise(SIGTSTP);
    tcsetattr(STDIN_FILENO, TCSADRAIN, &session->raw);
}

static void edit(Context *ctx, void *data) {
    Session *session = data;
    for (;;) {
        if (!input_waits(0)) draw(ctx, session);
        int key = read_key();
        if (key == KEY_CLOSED || (key == KEY_END_OF_INPUT && !session->line.text.length)) return;
        if (key == KEY_ENTER || key == KEY_INTERRUPT) {
            session->ending = key == KEY_ENTER ? ENTRY_LINE : ENTRY_INTERRUPTED;
            return;
        }
        if (key == KEY_TAB) complete(ctx, session);
        if (key == KEY_SUSPEND) suspend(ctx, session);
        if (key == KEY_CLEAR_SCREEN) printf("\033[H\033[2J");
        line_press(ctx, &session->line, key);
    }
}

Entry editor_read(Context *ctx, const Editor *editor) {
    Session session = {.editor = editor, .line = {.history = editor->history}, .ending = ENTRY_END};
    if (tcgetattr(STDIN_FILENO, &session.cooked) != 0) return (Entry){ENTRY_END, ""};
    session.raw = session.cooked;
    session.raw.c_iflag |= ICRNL;
    session.raw.c_lflag &= ~(tcflag_t)(ECHO | ICANON | ISIG | IEXTEN);
    session.raw.c_cc[VMIN] = 1;
    session.raw.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSADRAIN, &session.raw);
    ErrorKind error = context_try(ctx, edit, &session);
    tcsetattr(STDIN_FILENO, TCSADRAIN, &session.cooked);
    if (error != ERROR_NONE) fail_again(ctx);
    leave_line(ctx, &session, session.ending == ENTRY_INTERRUPTED ? "^C" : "");
    return (Entry){session.ending, text_string(ctx, &session.line.text)};
}
