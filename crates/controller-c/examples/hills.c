/* A driver who only ever accelerates, shielded over a climb and a descent to a stop mark.
 * Give the percentage of its brake that the train really has to see the monitor catch a weak one. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "trackproof_controller.h"

#define COUNT(list) (sizeof(list) / sizeof *(list))

static const tp_step accel[] = {{0, 900000}, {17000, 400000}}, brake[] = {{0, 1000000}, {33000, 700000}};
static const tp_train train = {
    .config = {
        .length = 200000, .max_speed = 45000, .climb = 9810000, .cycle = 500, .traction = 500, .build_up = 1000,
        .buffer = 20000, .speed_error = 100, .odometry = {.fixed = 5000, .share = 50000},
    },
    .accel = accel, .accel_count = COUNT(accel), .brake = brake, .brake_count = COUNT(brake),
};

/* The map, from the start of the line. */
static const tp_stretch line[] = {{1000000, 0}, {2500000, -10000}, {3600000, 12000}, {9000000, 0}};
static const int64_t line_begins = -300000, balises[] = {0, 2000000, 3900000}, mark = 4000000;

static int64_t rate_at(const tp_step *steps, int64_t speed) {
    return steps[speed > steps[1].from].rate;
}

static int64_t steepest_under(int64_t tail, int64_t front) {
    int64_t steepest = -250000;
    for (size_t i = 0; i < COUNT(line); i++) {
        if (line[i].ends > tail && (i == 0 || line[i - 1].ends < front) && line[i].slope > steepest) {
            steepest = line[i].slope;
        }
    }
    return steepest;
}

int main(int argc, char **argv) {
    const int64_t percent = argc > 1 ? strtoll(argv[1], NULL, 10) : 100;
    int64_t nanometres = 0, fine_speed = 0, last_front = 0, fastest = 0, braked_for = 0;
    size_t balise = 0;
    tp_profile_monitor monitor = {{0}};

    for (int64_t time = 0; time < 300000; time += train.config.cycle) {
        const int64_t front = nanometres / 1000000, speed = (fine_speed + 999999) / 1000000;
        const bool has_passed_balise = balise + 1 < COUNT(balises) && front >= balises[balise + 1];
        balise += has_passed_balise;
        const int64_t error = tp_error_after(&train.config.odometry, front - balises[balise]);

        tp_stretch ahead[COUNT(line)];
        for (size_t i = 0; i < COUNT(line); i++) {
            ahead[i] = (tp_stretch){line[i].ends - front, line[i].slope};
        }
        const tp_profile profile = {line_begins - front, ahead, COUNT(ahead)};
        const tp_profile_state state = {.speed = speed, .position_error = error};
        const tp_profile_target target = {.kind = TP_MARK, .distance = mark - front};
        const int64_t wish = tp_profile_curve(&train, &state, &profile).accel;
        const tp_decision decision = tp_profile_shield(&train, &state, &profile, &target, 1, wish);

        const tp_profile_sample sample = {
            .time = time, .speed = speed, .slope = steepest_under(last_front - train.config.length, front),
            .position_error = error, .has_passed_balise = has_passed_balise, .is_braking = !decision.is_allowed,
        };
        const int32_t breach = tp_profile_observe(&monitor, &train, &sample);
        if (breach != 0) {
            printf("%s at %" PRId64 " ms\n", breach == TP_WEAK_BRAKE ? "weak brake" : "another breach", time);
            return EXIT_FAILURE;
        }

        /* The train itself, a millisecond at a time, with its speed in nm/s. */
        for (int64_t tick = 0; tick < train.config.cycle; tick++) {
            const int64_t at = nanometres / 1000000, now = fine_speed / 1000000;
            braked_for = decision.is_allowed ? 0 : braked_for + 1;
            fine_speed += steepest_under(at - train.config.length, at) * 981 / 100;
            fine_speed += decision.is_allowed ? rate_at(accel, now) : 0;
            fine_speed -= braked_for > train.config.build_up ? rate_at(brake, now) * percent / 100 : 0;
            fine_speed = fine_speed < 0 ? 0 : fine_speed;
            nanometres += fine_speed / 1000;
        }
        last_front = front;
        fastest = speed > fastest ? speed : fastest;
    }
    printf("%" PRId64 " mm/s at most, %" PRId64 " mm short of the mark\n", fastest, mark - nanometres / 1000000);
    return EXIT_SUCCESS;
}
