//! What the march asks of an equation.
//!
//! To *relax* an edge is to pass a settled node's value along it. A node is *open* while relaxing
//! can change it. A source is *closed* from the start, and any other node once it settles.

/// One equation's bookkeeping for nodes that have not settled.
pub(super) trait Rule {
    /// The horizon is the least of this many tentative values, which admits about as small a share
    /// of the front.
    const HORIZON_SAMPLES: usize = 4;

    /// Whether a node can be due although its tentative value is past the horizon.
    const ADMITS_TOO_MANY: bool = false;

    /// Told which edges are relaxed next. Where each takes many steps, the processor would not
    /// look far enough ahead by itself.
    fn look_ahead(&self, _targets: &[u32]) {}

    /// A function that relaxes the edges of a node that settled at `value`, given each edge's
    /// target and its weight or cost. For a closed target, both of its answers must be no.
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation;

    /// Called again with an edge that was just relaxed, if that made its target due.
    fn note_due(&mut self, _node: u32, _value: f64, _edge_number: f64) {}

    /// Whether the tentative value of an open node is below `horizon`.
    /// Asked of the whole front when the horizon moves.
    fn is_below(&mut self, node: u32, horizon: f64) -> bool;

    /// The value that `node` would settle at if no more edges into it were relaxed.
    fn tentative(&mut self, node: u32) -> f64;

    /// A lower bound on the tentative value, for rules where that is cheaper.
    fn key(&mut self, node: u32) -> f64 {
        self.tentative(node)
    }

    /// The tentative value, if [`Self::key`] is only a bound on it.
    fn sharpen(&mut self, _node: u32) -> Option<f64> {
        None
    }

    /// From now on, relaxing an edge into `node` does nothing.
    fn close(&mut self, node: u32);

    fn is_closed(&self, node: u32) -> bool;

    fn settle(&mut self, node: u32, _value: f64) {
        self.close(node);
    }
}

/// What relaxing an edge did to its target.
pub(super) struct Relaxation {
    /// This was its first settled neighbour.
    pub(super) joins_front: bool,
    /// Its tentative value fell, and is below the horizon.
    pub(super) is_due: bool,
}

/// Each node's state at the start, from its value of the right side. `None` means 1 everywhere.
pub(super) fn initial_states<T>(
    len: usize,
    right_side: Option<&[f64]>,
    state: impl Fn(f64) -> T,
) -> Vec<T> {
    match right_side {
        Some(f) => f.iter().map(|&f| state(f)).collect(),
        None => (0..len).map(|_| state(1.0)).collect(),
    }
}
