//! The nodes that are about to settle, lowest key first.

/// Of each parent in the heap.
const CHILDREN: usize = 4;
/// For a node that is not in the queue. Memory that is zero costs nothing until it is used.
const ABSENT: u32 = 0;

/// A four-way heap whose keys can change in place.
pub(super) struct Queue {
    /// Followed by infinities, so that a parent always has four children to compare.
    keys: Vec<f64>,
    nodes: Vec<u32>,
    /// Counted from 1.
    place_of: Vec<u32>,
}

pub(super) struct Entry {
    pub(super) node: u32,
    pub(super) key: f64,
}

impl Queue {
    pub(super) fn new(node_count: usize) -> Self {
        Self {
            keys: vec![f64::INFINITY; CHILDREN],
            nodes: Vec::new(),
            place_of: vec![ABSENT; node_count],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<Entry> {
        Some(Entry {
            node: *self.nodes.first()?,
            key: self.keys[0],
        })
    }

    /// Adds `node`, or lowers its key. Returns whether it is new.
    #[inline(always)]
    pub(super) fn lower(&mut self, node: u32, key: f64) -> bool {
        let is_new = self.place_of[node as usize] == ABSENT;
        let mut place = (self.place_of[node as usize] as usize).wrapping_sub(1);
        if is_new {
            place = self.nodes.len();
            self.nodes.push(node);
            self.keys.push(f64::INFINITY);
        }
        while place > 0 && key < self.keys[parent_of(place)] {
            let parent = parent_of(place);
            self.put(place, self.nodes[parent], self.keys[parent]);
            place = parent;
        }
        self.put(place, node, key);
        is_new
    }

    /// Like [`lower`](Self::lower), but a key that is lower already stays.
    #[inline(always)]
    pub(super) fn lower_at_most_to(&mut self, node: u32, key: f64) {
        let place = self.place_of[node as usize];
        if place == ABSENT || key < self.keys[place as usize - 1] {
            self.lower(node, key);
        }
    }

    #[inline(always)]
    pub(super) fn remove_first(&mut self) {
        self.place_of[self.nodes[0] as usize] = ABSENT;
        let Some(last) = self.nodes.pop() else { return };
        let key = std::mem::replace(&mut self.keys[self.nodes.len()], f64::INFINITY);
        self.keys.pop();
        if !self.nodes.is_empty() {
            self.replace_first(last, key);
        }
    }

    /// Puts `node` in the first place and lets it sink to where `key` belongs.
    #[inline(always)]
    pub(super) fn replace_first(&mut self, node: u32, key: f64) {
        let mut place = 0;
        while let Some(children) = self.keys.get(children_of(place)) {
            let least = place_of_least(children);
            let child_key = children[least];
            if child_key >= key {
                break;
            }
            let child = children_of(place).start + least;
            self.put(place, self.nodes[child], child_key);
            place = child;
        }
        self.put(place, node, key);
    }

    pub(super) fn clear(&mut self) {
        for &node in &self.nodes {
            self.place_of[node as usize] = ABSENT;
        }
        self.nodes.clear();
        self.keys.clear();
        self.keys.resize(CHILDREN, f64::INFINITY);
    }

    #[inline(always)]
    fn put(&mut self, place: usize, node: u32, key: f64) {
        self.nodes[place] = node;
        self.keys[place] = key;
        self.place_of[node as usize] = place as u32 + 1;
    }
}

#[inline(always)]
fn parent_of(place: usize) -> usize {
    (place - 1) / CHILDREN
}

#[inline(always)]
fn children_of(place: usize) -> std::ops::Range<usize> {
    let first = CHILDREN * place + 1;
    first..first + CHILDREN
}

/// Which of four keys is least, found without a branch to mispredict.
#[inline(always)]
fn place_of_least(keys: &[f64]) -> usize {
    let left = usize::from(keys[1] < keys[0]);
    let right = 2 + usize::from(keys[3] < keys[2]);
    std::hint::select_unpredictable(keys[right] < keys[left], right, left)
}
