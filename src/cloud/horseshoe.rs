//! A generated scan with a fault of its own: a bent tube, and ghost points between its ends.

use libm::{cos, sin};
use std::f64::consts::{PI, TAU};

/// The tube's middle line is this much of the unit circle to each side of the y axis.
const HALF_ARC: f64 = 5.0 / 6.0 * PI;
const THICKNESS: f64 = 0.28;
const GHOST_PERIOD: usize = 400;

pub(super) const BEHIND_A_TIP: [f64; 3] = [-0.6, -0.8, THICKNESS];

/// `along` and `around` are from 0 to 1.
pub(super) fn point(index: usize, along: f64, around: f64) -> [f64; 3] {
    if index % GHOST_PERIOD == GHOST_PERIOD - 1 {
        return ghost(index / GHOST_PERIOD);
    }
    // A half-sphere has the area of a tube as long as its radius.
    let reach = (2.0 * along - 1.0) * (HALF_ARC + THICKNESS);
    let angle = reach.clamp(-HALF_ARC, HALF_ARC);
    let beyond = reach - angle;
    let radius = (THICKNESS * THICKNESS - beyond * beyond).max(0.0).sqrt();
    let outwards = 1.0 + radius * cos(TAU * around);
    [
        outwards * sin(angle) + beyond * cos(angle),
        outwards * cos(angle) - beyond * sin(angle),
        radius * sin(TAU * around),
    ]
}

/// Steps of the golden ratio fill the line evenly, however many there are.
fn ghost(number: usize) -> [f64; 3] {
    let share = (number as f64 * std::f64::consts::GOLDEN_RATIO).fract();
    let half_gap = sin(HALF_ARC) - THICKNESS;
    [(2.0 * share - 1.0) * half_gap, cos(HALF_ARC), 0.0]
}
