/* A circuit as a graph that shrinks: its two-terminal elements are the branches, and each node
 * links the ends of the branches on it, so that every move takes constant time. */
#ifndef CIRCUIT_EDIT_SIMPLIFY_GRAPH_H
#define CIRCUIT_EDIT_SIMPLIFY_GRAPH_H

#include "circuit/circuit.h"
#include "circuit/edit/simplify/amount.h"

/* End e of branch b is 2*b + e; NOT_FOUND closes a list. */
typedef size_t End;

typedef struct {
    Element element; /* its name is NULL once it stands for several, and its value is stale */
    Amount amount;
    size_t rank, line; /* the first among its parts, by name and in the netlist */
    size_t label;      /* for steps: see Move */
    unsigned traits;   /* branches of one kind merge only when these are the same */
    bool alive, fixed; /* a fixed branch never merges */
    bool waiting;      /* whether it is in the queue */
    End next[2], previous[2];
} Branch;

typedef struct {
    End first;
    size_t degree;
    bool anchored; /* whether it must stay as it is */
    bool shifted;  /* whether its voltage is no longer that of the node of its name */
} Vertex;

/* What was done, for steps, which can be written only when the final names are known. Label k
 * below the number of elements is that element; each move makes the next label. */
typedef struct {
    const char *how;
    IndexList parts; /* labels */
    Element made;
} Move;

typedef struct {
    const Circuit *circuit;
    Region *home;
    LIST(Branch) branches; /* the first are the circuit's elements, alive or not */
    Vertex *vertices;
    IndexList queue; /* the branches to look at, from `head` on */
    size_t head;
    LIST(Move) moves;
    bool mix_kinds; /* whether unlike passive branches merge, into impedances */
} Graph;

/* `anchored` is by node and `fixed` by element. The queue is empty. */
Graph graph_new(Context *ctx, const Circuit *circuit, const bool *anchored, const bool *fixed);
const Circuit *graph_finish(Context *ctx, Graph *graph);

static inline Branch *graph_branch_at(const Graph *graph, End end) {
    return &graph->branches.items[end / 2];
}

static inline Node graph_node_at(const Graph *graph, End end) {
    return graph_branch_at(graph, end)->element.pins[end % 2];
}

static inline End graph_next_end(const Graph *graph, End end) {
    return graph_branch_at(graph, end)->next[end % 2];
}

static inline End opposite_end(End end) {
    return end ^ 1;
}

/* The new branch is queued. Pointers to branches do not survive this. */
size_t graph_add(Context *ctx, Graph *graph, Branch branch);
void graph_remove(Context *ctx, Graph *graph, size_t branch);
void graph_move_end(Graph *graph, End end, Node node);
void graph_enqueue(Context *ctx, Graph *graph, size_t branch);

/* Whether the two may become one. */
bool graph_alike(const Graph *graph, const Branch *a, const Branch *b);
/* The value that the branch has as an element of `kind`, which is its own or ELEMENT_IMPEDANCE. */
Amount branch_amount_as(Context *ctx, const Branch *branch, ElementKind kind);
/* Marks the branch as made from the labels in `parts`. */
void graph_record(Context *ctx, Graph *graph, size_t index, const char *how, IndexList parts);

#endif
