//! News of the train ahead. Each train reports where it was at its last turn.

use super::Engine;
use crate::route::Step;

/// The nearest track ahead that a train or its buffer takes up.
#[derive(Clone, Copy)]
pub(super) struct Obstacle {
    /// On the odometer of the train that looks.
    pub at: f64,
    pub train: usize,
    is_oncoming: bool,
}

impl Engine<'_> {
    pub(super) fn hear_news(&mut self, index: usize, now: f64) -> Option<Obstacle> {
        let obstacle = self.obstacle(index);
        let leader = obstacle.map(|obstacle| &self.trains[obstacle.train]);
        let tail_run = leader.map_or(0.0, |leader| leader.route.run_at(leader.motion.front()));
        let train = &mut self.trains[index];
        train.outlook.tail_run = tail_run;
        let tail = obstacle.map(|obstacle| obstacle.at + if obstacle.is_oncoming { 0.0 } else { self.track.buffer });
        train.outlook.tail = tail.map(|tail| self.units[train.stock].place(&train.route, &train.motion, tail));
        train.next_news = now + self.random.f64() * self.settings.news_delay;
        obstacle
    }

    /// Looks along the route, as far as a signal at danger.
    pub(super) fn obstacle(&self, index: usize) -> Option<Obstacle> {
        let train = &self.trains[index];
        let (steps, front) = (train.route.steps(), train.motion.front());
        let nearest =
            steps.iter().filter(|step| step.end > front).find_map(|step| self.obstacle_on(step, index, front))?;
        let danger = steps.last().filter(|_| train.is_at_danger);
        let signal = danger.and_then(|step| Some(step.start + self.track.lanes[step.lane].mark?.1));
        signal.is_none_or(|signal| nearest.at < signal).then_some(nearest)
    }

    /// On one step of a train's route, beyond `front`.
    pub(super) fn obstacle_on(&self, step: &Step, index: usize, front: f64) -> Option<Obstacle> {
        let (lane, mut nearest) = (&self.track.lanes[step.lane], None::<Obstacle>);
        for &(other, number) in self.routed[lane.segment].iter().filter(|&&routed| routed != (index, step.number)) {
            let (motion, Some(theirs)) = (&self.trains[other].motion, self.trains[other].route.step(number)) else {
                continue;
            };
            for rail in &self.track.lanes[theirs.lane].rails {
                let Some(own) = lane.rails.iter().find(|own| own.leg == rail.leg) else { continue };
                let origin = theirs.start + rail.offset;
                let rear = (motion.tail() - self.track.buffer - origin).max(0.0);
                let nose = (motion.front() - origin).min(rail.length);
                let is_oncoming = own.is_rising != rail.is_rising;
                let (near, far) = if is_oncoming { (rail.length - nose, rail.length - rear) } else { (rear, nose) };
                let start = step.start + own.offset;
                if near < far && start + far > front && nearest.is_none_or(|nearest| start + near < nearest.at) {
                    nearest = Some(Obstacle { at: start + near, train: other, is_oncoming });
                }
            }
        }
        nearest
    }
}
