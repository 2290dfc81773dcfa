/* Where branches of the root locus of 1 + K*L = 0 meet. */
#ifndef CAS_SYSTEM_LOCUS_H
#define CAS_SYSTEM_LOCUS_H

#include "cas/roots/roots.h"
#include "cas/system/system.h"

/* What happens there as K moves away from 0. */
typedef enum {
    MEETING_BREAKAWAY, /* two branches leave the real axis */
    MEETING_BREAK_IN,  /* two arrive on it */
    MEETING_START,     /* a repeated pole of L, at K = 0 */
    MEETING_CROSSING   /* off the real axis, or of more than two branches */
} MeetingKind;

typedef struct {
    Root point;
    const Expr *gain; /* K, real and of either sign; rounded if the point is */
    unsigned branches;
    MeetingKind kind;
} Meeting;

typedef LIST(Meeting) MeetingList;

/* From right to left. The loop has no symbols and no delay. It records steps. */
MeetingList locus_meetings(Context *ctx, System loop);

#endif
