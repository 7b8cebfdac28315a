//! The fewest points that part one side of a small graph from the others.
//!
//! By Menger's theorem they are as many as there are paths between the sides that share no point.
//! So such paths are added one by one, until no way is left.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Start,
    Between,
    Goal,
}

/// Each place has a way in and a way out, which are its two *gates*. One path may pass between them.
pub(super) struct Flow {
    roles: Vec<Role>,
    /// From each gate, those that a further path may step to, and how many more may.
    steps: Vec<Vec<(u32, u32)>>,
}

const UNLIMITED: u32 = u32::MAX / 2;

fn way_in(place: u32) -> u32 {
    2 * place
}

fn way_out(place: u32) -> u32 {
    2 * place + 1
}

/// Where a place lies, once the cut is known.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Near,
    Cut,
    Far,
}

impl Flow {
    /// No edge may join a start to a goal.
    pub(super) fn new(roles: Vec<Role>, edges: &[[u32; 2]]) -> Self {
        let mut steps = vec![Vec::new(); 2 * roles.len()];
        for (place, &role) in (0..).zip(&roles) {
            if role == Role::Between {
                steps[way_in(place) as usize].push((way_out(place), 1));
            }
        }
        for &[a, b] in edges {
            steps[way_out(a) as usize].push((way_in(b), UNLIMITED));
            steps[way_out(b) as usize].push((way_in(a), UNLIMITED));
        }
        Self { roles, steps }
    }

    /// Each place's side of a least cut. `None` if that has more than `most` places.
    pub(super) fn least_cut(mut self, most: usize) -> Option<Vec<Side>> {
        let is_reached = (0..=most).find_map(|_| self.add_path().err())?;
        let side = |gates: &[bool]| match gates {
            [_, true] => Side::Near,
            [true, false] => Side::Cut,
            _ => Side::Far,
        };
        Some(is_reached.chunks(2).map(side).collect())
    }

    fn role_at(&self, gate: u32) -> Role {
        self.roles[gate as usize / 2]
    }

    /// If no way is left, gives which gates can still be reached.
    fn add_path(&mut self) -> Result<(), Vec<bool>> {
        let gates = 0..self.steps.len() as u32;
        let is_start = |&gate: &u32| self.role_at(gate) == Role::Start;
        let mut is_reached: Vec<bool> = gates.clone().map(|gate| is_start(&gate)).collect();
        let mut queue: Vec<u32> = gates.filter(is_start).collect();
        let mut came_from = vec![0; self.steps.len()];
        let mut done = 0;
        while let Some(&gate) = queue.get(done) {
            done += 1;
            if self.role_at(gate) == Role::Goal {
                self.take_steps_to(gate, &came_from);
                return Ok(());
            }
            for &(next, room) in &self.steps[gate as usize] {
                if room > 0 && !is_reached[next as usize] {
                    is_reached[next as usize] = true;
                    came_from[next as usize] = gate;
                    queue.push(next);
                }
            }
        }
        Err(is_reached)
    }

    /// A later path may undo a step, by taking it backwards.
    fn take_steps_to(&mut self, mut gate: u32, came_from: &[u32]) {
        while self.role_at(gate) != Role::Start {
            let before = came_from[gate as usize];
            let mut steps = self.steps[before as usize].iter_mut();
            if let Some((_, room)) = steps.find(|&&mut (next, room)| next == gate && room > 0) {
                *room -= 1;
            }
            self.steps[gate as usize].push((before, 1));
            gate = before;
        }
    }
}
