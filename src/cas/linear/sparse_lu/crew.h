/* Threads that share out tasks for quick_solve(). */
#ifndef CAS_LINEAR_SPARSE_LU_CREW_H
#define CAS_LINEAR_SPARSE_LU_CREW_H

#include "cas/linear/sparse_lu/quick.h"

typedef struct Crew Crew;

/* For about `task_count` tasks, with at most `jobs` threads, or a sensible number for 0. NULL when
 * the limit on memory leaves no room for even one. */
Crew *crew_new(Context *ctx, const Pattern *pattern, const Factors *plan, unsigned jobs,
               size_t task_count);

/* Tries the first so many tasks that it takes a moment, and returns how many. No thread is left
 * running, so the caller is free to report progress, or to fail. */
size_t crew_work(Crew *crew, Task *tasks, size_t count);

#endif
