/* Each constant of the header means what the library means by it. */
#include <assert.h>

#include "trackproof_controller.h"

static const tp_config config = {40000, 20000, 1000000, 1000000, true, true, 500, 1000, 10000, 0, 0};

static int32_t reason(tp_state state, tp_target target) {
    const tp_target targets[] = {{.kind = TP_MARK, .distance = 900000}, target};
    const tp_decision decision = tp_shield(&config, &state, targets, 2, 7);
    assert(decision.is_allowed == (decision.reason == 0));
    assert(decision.accel == (decision.is_allowed ? 7 : TP_FULL_BRAKE));
    assert(decision.target == (decision.reason == TP_TARGET ? 1 : 0));
    return decision.reason;
}

static int32_t breach(bool is_braking, int64_t time, int64_t speed) {
    tp_monitor monitor = {{0}};
    assert(tp_observe(&monitor, &config, &(tp_sample){0, 5000, 0, is_braking}) == 0);
    assert(tp_observe(&monitor, &config, &(tp_sample){500, 5000, 0, is_braking}) == 0);
    return tp_observe(&monitor, &config, &(tp_sample){time, speed, 0, is_braking});
}

int main(void) {
    const tp_state running = {.speed = 10000};
    const tp_target mark = {.kind = TP_MARK, .distance = 71000};
    assert(reason(running, mark) == 0);
    assert(reason(running, (tp_target){.kind = TP_TRAIN, .distance = 71000}) == TP_TARGET);
    assert(reason(running, (tp_target){.kind = TP_MARK, .distance = 71000, .descent = 1}) == TP_TARGET);
    assert(reason(running, (tp_target){.kind = TP_LIMIT, .ends = -40000}) == 0);
    assert(reason(running, (tp_target){.kind = TP_LIMIT, .ends = -39999, .speed = 10999}) == TP_TARGET);
    assert(reason(running, (tp_target){.kind = 0, .distance = 900000}) == TP_OUT_OF_RANGE);
    assert(reason((tp_state){.age = 501}, mark) == TP_STALE);
    assert(reason((tp_state){.speed = 19001}, mark) == TP_MAX_SPEED);
    assert(tp_shield(&config, &running, NULL, 0, 0).is_allowed);
    assert(tp_shield(&config, &running, NULL, 0, 1000001).reason == TP_TOO_STRONG);
    assert(!tp_shield(&config, &running, NULL, 1, 0).is_allowed && !tp_shield(NULL, NULL, NULL, 0, 0).is_allowed);

    assert(breach(false, 1000, 5500) == 0);
    assert(breach(false, 1001, 5000) == TP_LATE_CYCLE);
    assert(breach(true, 1000, 4504) == TP_WEAK_BRAKE);
    assert(breach(false, 1000, 5504) == TP_STRONG_ACCELERATION);
    assert(breach(false, 1000, -1) == TP_ROLLING_BACK);
    assert(tp_observe(NULL, &config, NULL) == TP_OUT_OF_RANGE);
    return 0;
}
