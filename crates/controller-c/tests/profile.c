/* Each field and constant of the test on a profile means what the library means by it. */
#include <assert.h>

#include "trackproof_controller.h"

static const tp_step accel[] = {{0, 1000000}}, brake[] = {{0, 1000000}, {15000, 500000}};
static const tp_train train = {{40000, 20000, 9810000, 500, 1000, 2000, 10000, 0, {1000, 500000}}, accel, 1, brake, 2};
static const tp_profile_state running = {.speed = 10000, .position_error = 2000};

static int32_t reason(tp_profile_state state, tp_stretch stretch, tp_profile_target target) {
    const tp_profile profile = {-42000, &stretch, 1};
    const tp_profile_target targets[] = {{.kind = TP_MARK, .distance = 900000}, target};
    const tp_decision decision = tp_profile_shield(&train, &state, &profile, targets, 2, 7);
    assert(decision.is_allowed == (decision.reason == 0));
    assert(decision.accel == (decision.is_allowed ? 7 : TP_FULL_BRAKE));
    assert(decision.target == (decision.reason == TP_TARGET ? 1 : 0));
    return decision.reason;
}

/* After 2.5 s at 5 m/s, in which the brake was commanded or not. */
static int32_t breach(int64_t braking_from, tp_profile_sample last) {
    tp_profile_monitor monitor = {{0}};
    for (int64_t time = 0; time <= 2500; time += 500) {
        assert(tp_profile_observe(&monitor, &train, &(tp_profile_sample){time, 5000, 0, 9000, false, time >= braking_from}) == 0);
    }
    return tp_profile_observe(&monitor, &train, &last);
}

int main(void) {
    const tp_stretch level = {1000000, 0};
    const tp_profile profile = {-42000, &level, 1};
    const tp_curve curve = tp_profile_curve(&train, &running, &profile);
    assert(curve.reason == 0 && curve.accel == 1000000 && curve.top == 11001);
    assert(curve.cutoff_at == 10500 && curve.braking_at == 32501 && curve.stop_at == 93001);
    assert(tp_profile_curve(&train, &running, NULL).reason == TP_OUT_OF_RANGE);

    const tp_profile_target mark = {.kind = TP_MARK, .distance = 95001};
    assert(reason(running, level, mark) == 0);
    assert(reason(running, (tp_stretch){1000000, 1}, mark) == TP_TARGET);
    assert(reason(running, level, (tp_profile_target){TP_TRAIN, 108001, 3000, 0, 0}) == 0);
    assert(reason(running, level, (tp_profile_target){TP_TRAIN, 108001, 3001, 0, 0}) == TP_TARGET);
    assert(reason(running, level, (tp_profile_target){.kind = TP_LIMIT, .ends = -42000}) == 0);
    assert(reason(running, level, (tp_profile_target){.kind = TP_LIMIT, .speed = 11001}) == 0);
    assert(reason(running, level, (tp_profile_target){.kind = TP_LIMIT, .speed = 11000}) == TP_TARGET);
    assert(reason(running, level, (tp_profile_target){.kind = 0, .distance = 900000}) == TP_OUT_OF_RANGE);
    assert(reason(running, (tp_stretch){90000, 0}, mark) == TP_SHORT_PROFILE);
    assert(reason(running, (tp_stretch){1000000, 110000}, mark) == TP_BRAKE_DOES_NOT_HOLD);
    assert(reason((tp_profile_state){0, 501, 2000}, level, mark) == TP_STALE);
    assert(reason((tp_profile_state){19000, 0, 2000}, level, mark) == TP_MAX_SPEED);
    assert(tp_profile_shield(&train, &running, &profile, NULL, 0, 0).is_allowed);
    assert(tp_profile_shield(&train, &running, &profile, NULL, 0, 1000001).reason == TP_TOO_STRONG);
    assert(!tp_profile_shield(&train, &running, &profile, NULL, 1, 0).is_allowed);
    assert(!tp_profile_shield(&train, &running, &(tp_profile){-42000, NULL, 1}, NULL, 0, 0).is_allowed);
    assert(!tp_profile_shield(&(tp_train){train.config, NULL, 1, brake, 2}, &running, &profile, NULL, 0, 0).is_allowed);
    assert(!tp_profile_shield(NULL, NULL, NULL, NULL, 0, 0).is_allowed);

    assert(tp_error_after(&train.config.odometry, 10000) == 12000 && tp_error_after(NULL, 0) == INT64_MAX);

    assert(breach(9000, (tp_profile_sample){3000, 5500, 0, 9000, false, false}) == 0);
    assert(breach(9000, (tp_profile_sample){3000, 5500, -1000, 9000, false, false}) == TP_STRONG_ACCELERATION);
    assert(breach(2000, (tp_profile_sample){3000, 5100, 0, 9000, false, true}) == TP_LATE_CUTOFF);
    assert(breach(0, (tp_profile_sample){3000, 4600, 0, 9000, false, true}) == TP_WEAK_BRAKE);
    assert(breach(9000, (tp_profile_sample){3000, 5000, 0, 1000, false, false}) == TP_ERROR_TOO_SMALL);
    assert(breach(9000, (tp_profile_sample){3000, 5000, 0, 1000, true, false}) == 0);
    assert(tp_profile_observe(NULL, &train, NULL) == TP_OUT_OF_RANGE);
    return 0;
}
