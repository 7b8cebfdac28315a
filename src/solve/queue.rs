//! The nodes that are about to settle, lowest key first.

const ABSENT: u32 = u32::MAX;

/// A four-way heap whose keys can change in place.
pub(super) struct Queue {
    /// Followed by infinities, so that a parent always has four children to compare.
    keys: Vec<f64>,
    nodes: Vec<u32>,
    place_of: Vec<u32>,
}

impl Queue {
    pub(super) fn new(node_count: usize) -> Self {
        Self {
            keys: vec![f64::INFINITY; 4],
            nodes: Vec::new(),
            place_of: vec![ABSENT; node_count],
        }
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<(u32, f64)> {
        self.nodes.first().map(|&node| (node, self.keys[0]))
    }

    /// Adds `node`, or lowers its key. Returns whether it is new.
    #[inline(always)]
    pub(super) fn lower(&mut self, node: u32, key: f64) -> bool {
        let mut place = self.place_of[node as usize] as usize;
        let is_new = place == ABSENT as usize;
        if is_new {
            place = self.nodes.len();
            self.nodes.push(node);
            self.keys.push(f64::INFINITY);
        }
        while place > 0 && key < self.keys[(place - 1) / 4] {
            let parent = (place - 1) / 4;
            self.put(place, self.nodes[parent], self.keys[parent]);
            place = parent;
        }
        self.put(place, node, key);
        is_new
    }

    #[inline(always)]
    pub(super) fn remove_first(&mut self) {
        self.place_of[self.nodes[0] as usize] = ABSENT;
        let Some(last) = self.nodes.pop() else { return };
        let key = std::mem::replace(&mut self.keys[self.nodes.len()], f64::INFINITY);
        self.keys.pop();
        if !self.nodes.is_empty() {
            self.sink(last, key);
        }
    }

    /// Puts `node` in the first place and lets it sink to where `key` belongs.
    #[inline(always)]
    pub(super) fn sink(&mut self, node: u32, key: f64) {
        let mut place = 0;
        while let Some(children) = self.keys.get(4 * place + 1..4 * place + 5) {
            let left = usize::from(children[1] < children[0]);
            let right = 2 + usize::from(children[3] < children[2]);
            let least =
                std::hint::select_unpredictable(children[right] < children[left], right, left);
            let child_key = children[least];
            if child_key >= key {
                break;
            }
            let child = 4 * place + 1 + least;
            self.put(place, self.nodes[child], child_key);
            place = child;
        }
        self.put(place, node, key);
    }

    pub(super) fn clear(&mut self) {
        self.nodes
            .drain(..)
            .for_each(|node| self.place_of[node as usize] = ABSENT);
        self.keys.clear();
        self.keys.resize(4, f64::INFINITY);
    }

    #[inline(always)]
    fn put(&mut self, place: usize, node: u32, key: f64) {
        (self.nodes[place], self.keys[place]) = (node, key);
        self.place_of[node as usize] = place as u32;
    }
}
