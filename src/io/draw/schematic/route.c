/* A maze router (Lee's, with costs). The edges of the grid are free, blocked, or some node's wire.
 * From one piece of a node it seeks the cheapest way to any other piece: Dijkstra's search over
 * (point, direction), with a bucket for each cost. A way may cross another node's wire only at a
 * right angle, where both run straight. It gives up past a fixed cost, which also bounds its work.
 */
#include "io/draw/schematic/route.h"

enum { STEP_COST = 1, BEND_COST = 3, OFFSET_COST = 3, CROSSING_COST = 10, MARGIN = 3 * PITCH };
enum { MOST_COST = 110, MOST_COST_TAGGED = 50, MOST_COST_SHORT = 8, MOST_COST_SHELVED = 20 };

/* Opposite ways differ by 2. */
typedef enum { EAST, SOUTH, WEST, NORTH, WAYS } Way;

/* Ground is never routed, so its number is free to mean "nobody's". */
#define FREE ((Node)GROUND)
#define BLOCKED ((Node)-1)

typedef struct {
    Node edges[2]; /* to the east and to the south */
    Node pin;
    Node wired;          /* the last node to reach it with a pin or wire */
    uint8_t leads;       /* a bit for each way in which a part's lead leaves it */
    uint32_t piece;      /* the search whose starting piece holds it */
    uint32_t seen[WAYS]; /* the last search that has left it that way */
    uint8_t came[WAYS];  /* and the way in which that search had arrived */
} Cell;

typedef struct {
    size_t cell;
    uint8_t way, came;
} Move;

typedef struct {
    Context *ctx;
    Spot origin;
    size_t columns, rows;
    Cell *cells;
    uint32_t search;
    Node node; /* being wired */
    int most_cost;
    IndexList piece;
    LIST(Move) buckets[MOST_COST + 1];
} Grid;

static size_t cell_at(const Grid *grid, Spot spot) {
    return (size_t)((spot.y - grid->origin.y) / PITCH) * grid->columns +
           (size_t)((spot.x - grid->origin.x) / PITCH);
}

static Spot spot_of(const Grid *grid, size_t cell) {
    Spot place = {(int)(cell % grid->columns), (int)(cell / grid->columns)};
    return spot_step(grid->origin, place, PITCH);
}

static size_t neighbour(const Grid *grid, size_t cell, unsigned way) {
    size_t stride = way % 2 ? grid->columns : 1;
    return way < WEST ? cell + stride : cell - stride;
}

static Node *edge(const Grid *grid, size_t cell, unsigned way) {
    return &grid->cells[way < WEST ? cell : neighbour(grid, cell, way)].edges[way % 2];
}

static void block(Grid *grid, Box box) {
    for (int y = grid_floor(box.top - 1); y <= box.bottom; y += PITCH)
        for (int x = grid_floor(box.left - 1); x <= box.right; x += PITCH) {
            Cell *cell = &grid->cells[cell_at(grid, (Spot){x, y})];
            if (y >= box.top) cell->edges[EAST] = BLOCKED;
            if (x >= box.left) cell->edges[SOUTH] = BLOCKED;
        }
}

static void lay_edge(Grid *grid, size_t cell, unsigned way, Node node) {
    *edge(grid, cell, way) = node;
    grid->cells[cell].wired = grid->cells[neighbour(grid, cell, way)].wired = node;
}

static void lay(Grid *grid, const Claim *wire) {
    Box box = wire->box;
    size_t cell = cell_at(grid, (Spot){box.left, box.top});
    size_t last = cell_at(grid, (Spot){box.right, box.bottom});
    Way way = box.left < box.right ? EAST : SOUTH;
    if (wire->part) grid->cells[cell].pin = wire->node == GROUND ? BLOCKED : wire->node;
    for (unsigned k = 0; wire->part && k < wire->part->pin_count; k++) {
        Spot facing = part_facing(wire->part, k);
        Way inwards = facing.x < 0 ? EAST : facing.x ? WEST : facing.y < 0 ? SOUTH : NORTH;
        if (cell_at(grid, part_pin(wire->part, k)) == cell)
            grid->cells[cell].leads |= (uint8_t)(1u << inwards);
    }
    grid->cells[cell].wired = wire->node;
    for (; cell != last; cell = neighbour(grid, cell, way)) lay_edge(grid, cell, way, wire->node);
}

static Grid *grid_new(Context *ctx, ClaimList claims) {
    Grid *grid = NEW(ctx, Grid);
    Box bounds = box_grown(claims_bounds(claims), MARGIN);
    grid->ctx = ctx;
    grid->origin = (Spot){grid_floor(bounds.left), grid_floor(bounds.top)};
    grid->columns = (size_t)((bounds.right - grid->origin.x) / PITCH) + 1;
    grid->rows = (size_t)((bounds.bottom - grid->origin.y) / PITCH) + 1;
    grid->cells = NEW_ARRAY(ctx, Cell, grid->columns * grid->rows);
    Box rim = box_between(grid->origin, spot_of(grid, grid->columns * grid->rows - 1));
    for (size_t i = 0; i < grid->columns * grid->rows; i++) {
        Spot spot = spot_of(grid, i);
        if (spot.x == rim.left || spot.x == rim.right || spot.y == rim.top || spot.y == rim.bottom)
            grid->cells[i].pin = BLOCKED;
    }
    for (size_t i = 0; i < claims.count; i++)
        if (claims.items[i].kind == CLAIM_SOLID) block(grid, claims.items[i].box);
    for (size_t i = 0; i < claims.count; i++)
        if (claims.items[i].kind == CLAIM_WIRE) lay(grid, &claims.items[i]);
    return grid;
}

/* Lists the points that wires join to this one. */
static void gather_piece(Grid *grid, size_t start, Node node) {
    grid->search++;
    grid->node = node;
    grid->piece.count = 0;
    LIST_PUSH(grid->ctx, grid->piece, start);
    grid->cells[start].piece = grid->search;
    for (size_t i = 0; i < grid->piece.count; i++)
        for (unsigned way = 0; way < WAYS; way++) {
            size_t next = neighbour(grid, grid->piece.items[i], way);
            if (*edge(grid, grid->piece.items[i], way) != node) continue;
            if (grid->cells[next].piece == grid->search) continue;
            grid->cells[next].piece = grid->search;
            LIST_PUSH(grid->ctx, grid->piece, next);
        }
}

/* Which nodes have a wire or pin at a point. */
typedef struct {
    bool own, foreign;
} Presence;

static Presence presence_at(const Grid *grid, size_t cell, Node node) {
    Presence presence = {grid->cells[cell].pin == node, false};
    for (unsigned way = 0; way < WAYS; way++) {
        Node owner = *edge(grid, cell, way);
        presence.own |= owner == node;
        presence.foreign |= owner != node && owner != FREE && owner != BLOCKED;
    }
    return presence;
}

static bool runs_straight(const Grid *grid, size_t cell, Node node) {
    unsigned ways = 0;
    for (unsigned way = 0; way < WAYS; way++)
        if (*edge(grid, cell, way) == node || grid->cells[cell].leads & 1u << way)
            ways |= 1u << way;
    return ways == (1u << EAST | 1u << WEST) || ways == (1u << SOUTH | 1u << NORTH);
}

/* What it costs in looks to leave a point of the node that way. A turn at a bare pin is a bend, and
 * a branch just beside a corner or another branch looks like a slip. */
static int joint_cost(const Grid *grid, size_t cell, unsigned way, Node node) {
    bool straight = runs_straight(grid, cell, node), wired = false;
    for (unsigned other = 0; other < WAYS; other++) {
        if (*edge(grid, cell, other) != node) continue;
        if (straight && !runs_straight(grid, neighbour(grid, cell, other), node))
            return OFFSET_COST;
        wired = true;
    }
    return wired || straight || grid->cells[cell].leads & 1u << (way ^ 2u) ? 0 : BEND_COST;
}

static void offer(Grid *grid, Move move, int cost) {
    if (*edge(grid, move.cell, move.way) != FREE) return;
    size_t next = neighbour(grid, move.cell, move.way);
    if (grid->cells[next].wired == grid->node)
        cost += joint_cost(grid, next, move.way ^ 2u, grid->node);
    if (cost <= grid->most_cost && grid->cells[move.cell].seen[move.way] != grid->search)
        LIST_PUSH(grid->ctx, grid->buckets[cost], move);
}

static void lay_way_back(Grid *grid, Move move, Node node) {
    for (;;) {
        lay_edge(grid, move.cell, move.way, node);
        uint8_t came = grid->cells[move.cell].came[move.way];
        if (came == WAYS) return;
        move = (Move){neighbour(grid, move.cell, came ^ 2u), came, 0};
    }
}

/* Takes one step; true when it reaches another piece of the node. */
static bool advance(Grid *grid, Move move, int cost, Node node) {
    Cell *from = &grid->cells[move.cell];
    if (from->seen[move.way] == grid->search) return false;
    from->seen[move.way] = grid->search;
    from->came[move.way] = move.came;
    size_t cell = neighbour(grid, move.cell, move.way);
    const Cell *to = &grid->cells[cell];
    if ((to->pin != FREE && to->pin != node) || to->piece == grid->search) return false;
    Presence presence = presence_at(grid, cell, node);
    if (presence.own) return !presence.foreign;
    cost += STEP_COST + (presence.foreign ? CROSSING_COST : 0);
    offer(grid, (Move){cell, move.way, move.way}, cost);
    for (unsigned turn = 1; !presence.foreign && turn < WAYS; turn += 2)
        offer(grid, (Move){cell, (uint8_t)((move.way + turn) % WAYS), move.way}, cost + BEND_COST);
    return false;
}

static bool join_piece(Grid *grid, Node node) {
    for (int cost = 0; cost <= grid->most_cost; cost++) grid->buckets[cost].count = 0;
    for (size_t i = 0; i < grid->piece.count; i++) {
        size_t cell = grid->piece.items[i];
        if (presence_at(grid, cell, node).foreign) continue;
        for (unsigned way = 0; way < WAYS; way++)
            offer(grid, (Move){cell, (uint8_t)way, WAYS}, joint_cost(grid, cell, way, node));
    }
    for (int cost = 0; cost <= grid->most_cost; cost++)
        for (size_t i = 0; i < grid->buckets[cost].count; i++) {
            Move move = grid->buckets[cost].items[i];
            if (!advance(grid, move, cost, node)) continue;
            lay_way_back(grid, move, node);
            return true;
        }
    return false;
}

static bool piece_is_whole(const Grid *grid, const Plan *plan, Node node) {
    for (size_t i = 0; i < plan->nets[node].parts.count; i++) {
        const Part *part = &plan->parts[plan->nets[node].parts.items[i]];
        for (unsigned k = 0; k < part->pin_count; k++)
            if (part->pins[k].node == node &&
                grid->cells[cell_at(grid, part_pin(part, k))].piece != grid->search)
                return false;
    }
    return true;
}

/* Short wires first, so that the long ones go round them. */
static void join_all(Grid *grid, const Sketch *sketch, int most_cost) {
    grid->most_cost = most_cost;
    for (size_t i = 0; i < sketch->order.count; i++) {
        const Part *part = &sketch->plan->parts[sketch->order.items[i]];
        progress(grid->ctx, "wiring", i, sketch->order.count);
        for (unsigned k = 0; k < part->pin_count; k++) {
            Node node = part->pins[k].node;
            if (!plan_is_signal(sketch->plan, node)) continue;
            do gather_piece(grid, cell_at(grid, part_pin(part, k)), node);
            while (!piece_is_whole(grid, sketch->plan, node) && join_piece(grid, node));
        }
    }
}

static void add_straight_wires(const Grid *grid, Way way, ClaimList *claims) {
    for (size_t cell = grid->columns; cell < grid->columns * grid->rows; cell++) {
        Node node = *edge(grid, cell, way);
        if (node == FREE || node == BLOCKED || *edge(grid, cell, way ^ 2u) == node) continue;
        size_t end = cell;
        while (*edge(grid, end, way) == node) end = neighbour(grid, end, way);
        LIST_PUSH(grid->ctx, *claims, claim_wire(spot_of(grid, cell), spot_of(grid, end), node));
    }
}

void sketch_route(Context *ctx, Sketch *sketch) {
    static const int rounds[] = {MOST_COST_SHORT, MOST_COST_SHELVED, MOST_COST_TAGGED, MOST_COST};
    static const size_t round_counts[] = {
        [STYLE_TIDY] = 4, [STYLE_TAGGED] = 3, [STYLE_SHELVED] = 2};
    Grid *grid = grid_new(ctx, sketch->claims);
    for (size_t i = 0; i < round_counts[sketch->style]; i++) join_all(grid, sketch, rounds[i]);
    ClaimList claims = {0};
    for (size_t i = 0; i < sketch->claims.count; i++)
        if (sketch->claims.items[i].part) LIST_PUSH(ctx, claims, sketch->claims.items[i]);
    add_straight_wires(grid, EAST, &claims);
    add_straight_wires(grid, SOUTH, &claims);
    sketch->claims = claims;
}
