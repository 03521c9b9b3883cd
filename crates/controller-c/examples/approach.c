/* A driver who only ever accelerates, shielded on the way to a limit and a stop mark.
 * Give the true deceleration in mm/s2 as an argument to see the monitor catch a weak brake. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "trackproof_controller.h"

int main(int argc, char **argv) {
    const tp_config config = {
        .length = 40000, .max_speed = 20000, .accel = 1000000, .brake = 1000000,
        .accel_follows_slope = true, .brake_follows_slope = true,
        .cycle = 500, .reaction = 500, .buffer = 10000, .position_error = 1000, .speed_error = 100,
    };
    const int64_t brake = argc > 1 ? strtoll(argv[1], NULL, 10) : 1000;
    const int64_t limit_begins = 400000, limit_ends = 500000, mark = 900000;
    int64_t front = 0, speed = 0, fastest_under_limit = 0;
    tp_monitor monitor = {{0}};

    for (int64_t time = 0; time < 200000; time += config.cycle) {
        const tp_state state = {.speed = speed};
        const tp_target targets[] = {
            {.kind = TP_LIMIT, .distance = limit_begins - front, .ends = limit_ends - front, .speed = 8000},
            {.kind = TP_MARK, .distance = mark - front},
        };
        const tp_decision decision = tp_shield(&config, &state, targets, 2, config.accel);
        const tp_sample sample = {.time = time, .speed = speed, .is_braking = !decision.is_allowed};
        if (tp_observe(&monitor, &config, &sample) == TP_WEAK_BRAKE) {
            printf("weak brake at %" PRId64 " ms\n", time);
            return EXIT_FAILURE;
        }

        const int64_t before = speed;
        speed += (decision.is_allowed ? decision.accel / 1000 : -brake) * config.cycle / 1000;
        speed = speed < 0 ? 0 : speed;
        front += (before + speed) * config.cycle / 2000;
        if (front > limit_begins && front - config.length < limit_ends && speed > fastest_under_limit) {
            fastest_under_limit = speed;
        }
    }
    printf("%" PRId64 " mm/s under the limit, %" PRId64 " mm short of the mark\n", fastest_under_limit, mark - front);
    return EXIT_SUCCESS;
}
