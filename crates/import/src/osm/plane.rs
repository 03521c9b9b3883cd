//! Where one straight line comes near another. Points are in metres, in a plane.

pub(super) type Line = [[f64; 2]; 2];
/// From one share of a line's length to another.
pub(super) type Span = [f64; 2];

fn minus(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn common(a: Span, b: Span) -> Option<Span> {
    Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[from, to]| from < to)
}

/// Where `start + share * rate` lies between two bounds.
fn between(start: f64, rate: f64, [low, high]: [f64; 2]) -> Option<Span> {
    if rate == 0.0 {
        return (low..=high).contains(&start).then_some([0.0, 1.0]);
    }
    let [a, b] = [low, high].map(|bound| (bound - start) / rate);
    Some([a.min(b), a.max(b)])
}

/// The part of a line that is within a distance of another: of either end, or beside it. Both have a length.
pub(super) fn within(line: Line, other: Line, distance: f64) -> Option<Span> {
    let (step, along) = (minus(line[1], line[0]), minus(other[1], other[0]));
    let round = |end: [f64; 2]| {
        let (offset, square) = (minus(end, line[0]), dot(step, step));
        let (middle, aside) = (dot(offset, step) / square, dot(offset, [-step[1], step[0]]).powi(2) / square);
        let half = ((distance * distance - aside) / square).sqrt();
        (half > 0.0).then_some([middle - half, middle + half])
    };
    let beside = || {
        let (offset, length) = (minus(line[0], other[0]), dot(along, along).sqrt());
        let part = |axis, bounds| between(dot(offset, axis) / length, dot(step, axis) / length, bounds);
        common(part(along, [0.0, length])?, part([-along[1], along[0]], [-distance, distance])?)
    };
    let parts = [round(other[0]), round(other[1]), beside()].into_iter().flatten();
    common(parts.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?, [0.0, 1.0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_span_holds_just_the_points_that_are_near() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut near = 0;
        for _ in 0..500 {
            let [line, other]: [Line; 2] = [[[(); 2]; 2]; 2].map(|it| it.map(|it| it.map(|()| random.f64() * 20.0)));
            let (span, along) = (within(line, other, 3.0), minus(other[1], other[0]));
            for share in (0..=20).map(|step| f64::from(step) / 20.0) {
                let offset = minus([0, 1].map(|axis| line[0][axis] * (1.0 - share) + line[1][axis] * share), other[0]);
                let foot = (dot(offset, along) / dot(along, along)).clamp(0.0, 1.0);
                let gap = minus(offset, along.map(|it| it * foot));
                assert_eq!(span.is_some_and(|[from, to]| from <= share && share <= to), dot(gap, gap) < 9.0);
                near += usize::from(dot(gap, gap) < 9.0);
            }
        }
        assert!(near > 1_000, "{near}");
    }
}
