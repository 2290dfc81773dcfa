/* The moves that shrink a graph. */
#ifndef CIRCUIT_EDIT_SIMPLIFY_MOVES_H
#define CIRCUIT_EDIT_SIMPLIFY_MOVES_H

#include "circuit/edit/simplify/graph.h"

/* Works through the queue, merging branches in series and in parallel, until it is empty. */
void merge_series_parallel(Context *ctx, Graph *graph, WordMap *parallels);

/* Removes nodes by the wye-delta transformation and its generalisation, merging as it goes. */
void remove_stars(Context *ctx, Graph *graph, WordMap *parallels);

#endif
