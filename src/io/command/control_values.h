/* The answers about stability and feedback, as values. */
#ifndef IO_COMMAND_CONTROL_VALUES_H
#define IO_COMMAND_CONTROL_VALUES_H

#include "cas/system/critical.h"
#include "cas/system/damping.h"
#include "cas/system/locus.h"
#include "cas/system/routh.h"
#include "io/value.h"

/* `options` are those that made the array; `digits` those of the rounded numbers in it, or 0. */
Value *routh_value(Context *ctx, const RouthArray *array, unsigned options, unsigned digits);
/* For an array whose stability depends on its symbols: the formulas that must be positive. */
Value *conditions_value(Context *ctx, const RouthArray *array, unsigned options, unsigned digits);
Value *intervals_value(Context *ctx, GainIntervalList intervals, const Expr *gain, unsigned digits);
Value *meetings_value(Context *ctx, MeetingList meetings, unsigned digits);
Value *dampings_value(Context *ctx, Dampings found);

/* For a loop gain: these work out what they show. */
Value *tracking_value(Context *ctx, System loop);
Value *margins_value(Context *ctx, System loop);

#endif
