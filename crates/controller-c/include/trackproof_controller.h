/* The trackproof controller. docs/controller.md gives the ranges and what is proved.
 *
 * Lengths are in mm, speeds in mm/s, times in ms, accelerations in um/s2 and descents in
 * millionths. A descent is 0 if there is none, and its stretch is widened by the position error.
 * Each field says which way to round. Input out of range, or a null pointer, means
 * brake. Nothing allocates or keeps a pointer. */
#ifndef TRACKPROOF_CONTROLLER_H
#define TRACKPROOF_CONTROLLER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* From `trackproof configure`. */
typedef struct {
    int64_t length;
    int64_t max_speed;
    int64_t accel;
    int64_t brake;
    bool accel_follows_slope;
    bool brake_follows_slope;
    int64_t cycle;
    int64_t reaction;
    int64_t buffer;
    int64_t position_error;
    int64_t speed_error;
} tp_config;

typedef struct {
    int64_t speed;   /* as measured; round up */
    int64_t age;     /* of the measured speed and position; round up */
    int64_t descent; /* the steepest from the measured tail to the furthest reach; round up */
} tp_state;

enum { TP_TRAIN = 1, TP_MARK = 2, TP_LIMIT = 3 };

typedef struct {
    int32_t kind;
    int64_t distance; /* from the front to the tail, the mark or the limit's beginning; round down */
    int64_t descent;  /* the steepest from the measured tail to there; round up */
    int64_t ends;     /* TP_LIMIT: from the front to its end; round up */
    int64_t speed;    /* TP_LIMIT: the limit; round down */
} tp_target;

enum { TP_OUT_OF_RANGE = 1, TP_STALE = 2, TP_MAX_SPEED = 3, TP_TARGET = 4, TP_TOO_STRONG = 5 };

#define TP_FULL_BRAKE INT64_C(-10000000)

typedef struct {
    bool is_allowed; /* if not, command the full brake */
    int32_t reason;  /* why not, or 0 */
    size_t target;   /* for TP_TARGET: which, from 0 */
    int64_t accel;   /* what was proposed, or TP_FULL_BRAKE */
} tp_decision;

/* The targets must take in every place to stop at and every limit that could matter. */
tp_decision tp_shield(const tp_config *config, const tp_state *state, const tp_target *targets,
                      size_t count, int64_t proposed);

/* Begin with all zeros, and do not write to it afterwards. */
typedef struct {
    int64_t opaque[8];
} tp_monitor;

typedef struct {
    int64_t time;    /* the clock */
    int64_t speed;   /* as measured; below 0 if backwards */
    int64_t descent; /* the steepest under the train since the last sample, or 0 */
    bool is_braking; /* whether this decision commands the brake */
} tp_sample;

enum { TP_LATE_CYCLE = 2, TP_WEAK_BRAKE = 3, TP_STRONG_ACCELERATION = 4, TP_ROLLING_BACK = 5 };

/* Call it at each decision. Returns 0, TP_OUT_OF_RANGE, or the assumption that is broken. */
int32_t tp_observe(tp_monitor *monitor, const tp_config *config, const tp_sample *sample);

#ifdef __cplusplus
}
#endif

#endif
