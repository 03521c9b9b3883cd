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

/* The test that follows speed steps and the gradient's profile. A slope is in millionths,
 * downhill in the direction of travel, and below 0 on a climb. Give all places as the map and
 * the measured front have them: the library allows for the length and the errors itself. */

typedef struct {
    int64_t fixed; /* the error of a position at a balise */
    int64_t share; /* of the true distance run since then, in millionths */
} tp_odometry;

/* From `trackproof configure`, as are the steps. */
typedef struct {
    int64_t length;
    int64_t max_speed;
    int64_t climb;
    int64_t cycle;
    int64_t traction;
    int64_t build_up;
    int64_t buffer;
    int64_t speed_error;
    tp_odometry odometry;
} tp_profile_config;

typedef struct {
    int64_t from; /* the speed above which it holds; the first is 0, and they rise */
    int64_t rate;
} tp_step;

typedef struct {
    tp_profile_config config;
    const tp_step *accel;
    size_t accel_count;
    const tp_step *brake;
    size_t brake_count;
} tp_train;

typedef struct {
    int64_t speed;          /* as measured; round up */
    int64_t age;            /* of the measured speed and position; round up */
    int64_t position_error; /* as from tp_error_after */
} tp_profile_state;

typedef struct {
    int64_t ends;  /* from the front, and below 0 behind it; round up */
    int64_t slope; /* round up */
} tp_stretch;

/* It must reach from behind the tail to beyond the stop, both by the position error. */
typedef struct {
    int64_t begins; /* where the first stretch does; round up */
    const tp_stretch *stretches;
    size_t count;
} tp_profile;

typedef struct {
    int32_t kind;
    int64_t distance;       /* from the front to the tail, the mark or the limit's beginning; round down */
    int64_t position_error; /* TP_TRAIN: the bound that that train reports; round up */
    int64_t ends;           /* TP_LIMIT: from the front to its end; round up */
    int64_t speed;          /* TP_LIMIT: the limit; round down */
} tp_profile_target;

enum { TP_SHORT_PROFILE = 6, TP_BRAKE_DOES_NOT_HOLD = 7 };

/* The bound on the error of a position, for the distance measured from where the map has the
 * last balise. For input out of range it gives a value that is out of range too. */
int64_t tp_error_after(const tp_odometry *odometry, int64_t run);

/* The targets must take in every place to stop at and every limit that could matter. */
tp_decision tp_profile_shield(const tp_train *train, const tp_profile_state *state, const tp_profile *profile,
                              const tp_profile_target *targets, size_t count, int64_t proposed);

/* The worst that can happen if the train leaves its brake off now. */
typedef struct {
    int32_t reason; /* why there is no curve, or 0 */
    int64_t accel;  /* the most that may be proposed */
    int64_t top;    /* the highest speed */
    int64_t cutoff_at;
    int64_t braking_at;
    int64_t stop_at;
} tp_curve;

tp_curve tp_profile_curve(const tp_train *train, const tp_profile_state *state, const tp_profile *profile);

/* Begin with all zeros, and do not write to it afterwards. */
typedef struct {
    int64_t opaque[8];
} tp_profile_monitor;

typedef struct {
    int64_t time;           /* the clock */
    int64_t speed;          /* as measured; below 0 if backwards */
    int64_t slope;          /* the steepest that may have been under the train since the last sample */
    int64_t position_error; /* the bound that this decision was given */
    bool has_passed_balise; /* whether the reader has read one since the last sample */
    bool is_braking;        /* whether this decision commands the brake */
} tp_profile_sample;

enum { TP_LATE_CUTOFF = 6, TP_ERROR_TOO_SMALL = 7 };

/* As tp_observe. */
int32_t tp_profile_observe(tp_profile_monitor *monitor, const tp_train *train, const tp_profile_sample *sample);

#ifdef __cplusplus
}
#endif

#endif
