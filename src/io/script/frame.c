/* Variables, and a copying collector for them. It runs when the memory in use has doubled, so its
 * cost is a fixed share of the cost of allocating. */
#include "cas/expr/store.h"
#include "io/script/machine.h"

enum { LEAST_GARBAGE = 2 << 20 };

static size_t next_collection(const Context *ctx) {
    size_t held = ctx->bytes_held, growth = held > LEAST_GARBAGE ? held : LEAST_GARBAGE;
    size_t room = ctx->limits.memory > held ? (ctx->limits.memory - held) / 2 : 0;
    return held + (growth < room ? growth : room);
}

void frame_open(Context *ctx, Script *script, Frame *frame) {
    *frame = (Frame){.region = region_enter(ctx)};
    frame->variables = value_record(ctx);
    frame->first_held = script->held.count;
    frame->collect_at = next_collection(ctx);
    frame->caller = script->frame;
    script->frame = frame;
}

const Value *frame_close(Context *ctx, Script *script, const Value *result) {
    const Frame *frame = script->frame;
    region_leave(ctx, frame->region);
    result = value_copy(ctx, result);
    region_free(ctx, frame->region);
    script->held.count = frame->first_held;
    script->frame = frame->caller;
    return result;
}

static const Value *look_up(const Frame *frame, const char *name) {
    size_t index = name_map_get(&frame->index, name);
    return index == NOT_FOUND ? NULL : frame->variables->fields.items[index].value;
}

const Value *frame_get(const Script *script, const char *name) {
    const Value *local = look_up(script->frame, name);
    return local ? local : look_up(&script->globals, name);
}

void frame_set(Context *ctx, Script *script, const char *name, const Value *value) {
    Frame *frame = script->frame;
    size_t index = name_map_get(&frame->index, name);
    if (index != NOT_FOUND) {
        frame->variables->fields.items[index].value = value;
        return;
    }
    name = string_copy(ctx, name);
    LIST_PUSH(ctx, frame->variables->fields, (Field){name, value});
    name_map_put(ctx, &frame->index, name, frame->variables->fields.count - 1);
}

const Value *frame_hold(Context *ctx, Script *script, const Value *value) {
    Region *current = region_switch(ctx, script->home);
    LIST_PUSH(ctx, script->held, value);
    region_switch(ctx, current);
    return value;
}

/* Nothing changes until all is copied, so running out of memory here loses no variable. */
static void move_frame(Context *ctx, Script *script) {
    Frame *frame = script->frame;
    size_t count = frame->variables->fields.count;
    Value *live = value_record(ctx);
    live->fields.items = frame->variables->fields.items;
    live->fields.count = count;
    for (size_t i = frame->first_held; i < script->held.count; i++)
        LIST_PUSH(ctx, live->fields, (Field){NULL, script->held.items[i]});

    region_leave(ctx, frame->region);
    Region *fresh = region_enter(ctx);
    Value *moved = value_copy(ctx, live);
    NameMap index = {0};
    for (size_t i = 0; i < count; i++) name_map_put(ctx, &index, moved->fields.items[i].key, i);

    for (size_t i = count; i < moved->fields.count; i++)
        script->held.items[frame->first_held + i - count] = moved->fields.items[i].value;
    moved->fields.count = count;
    region_free(ctx, frame->region);
    frame->region = fresh;
    frame->variables = moved;
    frame->index = index;
}

static void free_expressions(Context *ctx, const Script *script) {
    Region *scratch = region_enter(ctx);
    Value *live = value_list(ctx);
    for (const Frame *frame = script->frame; frame; frame = frame->caller)
        value_append(ctx, live, frame->variables);
    for (size_t i = 0; i < script->held.count; i++) value_append(ctx, live, script->held.items[i]);
    for (size_t i = 0; i < MEMO_COUNT && script->memos[i].region; i++) {
        value_append(ctx, live, script->memos[i].question);
        value_append(ctx, live, script->memos[i].answer);
    }
    ExprList roots = {0};
    value_gather_formulas(ctx, live, &roots);
    notebook_gather(ctx, script->notebook, &roots);
    store_collect(ctx, roots.items, roots.count);
    region_free(ctx, scratch);
}

void frame_tidy(Context *ctx, Script *script) {
    if (ctx->bytes_held < script->frame->collect_at) return;
    move_frame(ctx, script);
    if (script->options.frees_expressions) free_expressions(ctx, script);
    script->frame->collect_at = next_collection(ctx);
}
