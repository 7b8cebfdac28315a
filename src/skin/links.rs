//! Which vertices share a triangle.

use glam::Vec3;
use rayon::prelude::*;

/// Keeps a sliver's weight from drowning the others.
const LARGEST_TANGENT: f32 = 20.0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Link {
    pub(crate) to: u32,
    /// A vertex's weights add up to 1.
    weight: f32,
}

/// The weights are Floater's mean value coordinates: an even slope is its own average, however
/// unevenly the vertices lie.
pub(crate) struct Links {
    starts: Vec<usize>,
    links: Vec<Link>,
    is_surrounded: Vec<bool>,
}

impl Links {
    pub(super) fn of_triangles(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Self {
        let at_each_corner = |&[a, b, c]: &[u32; 3]| [[a, b, c], [b, c, a], [c, a, b]];
        let mut wedges: Vec<[u32; 3]> = triangles.iter().flat_map(at_each_corner).collect();
        wedges.par_sort_unstable();
        Self::of_wedges(positions, &wedges)
    }

    /// A wedge is a triangle that counts for its first corner only. They are in the order of those.
    pub(super) fn of_wedges(positions: &[[f32; 3]], wedges: &[[u32; 3]]) -> Self {
        let mut all = Self {
            starts: vec![0],
            links: Vec::with_capacity(wedges.len()),
            is_surrounded: Vec::with_capacity(positions.len()),
        };
        let mut wedges = wedges.iter().peekable();
        let mut row = Vec::new();
        for vertex in 0..positions.len() {
            row.clear();
            while let Some(&[_, from, to]) = wedges.next_if(|wedge| wedge[0] as usize == vertex) {
                row.extend(wedge_links(positions, vertex, [from, to]));
            }
            all.add_row(&mut row);
        }
        all
    }

    fn add_row(&mut self, row: &mut [Link]) {
        row.sort_unstable_by_key(|link| link.to);
        let total: f32 = row.iter().map(|link| link.weight).sum();
        for repeats in row.chunk_by(|a, b| a.to == b.to) {
            let weight: f32 = repeats.iter().map(|link| link.weight).sum();
            self.links.push(Link {
                to: repeats[0].to,
                weight: weight / total,
            });
        }
        // On the surface's edge, the first and the last link are in one triangle only.
        let is_shared = |repeats: &[Link]| repeats.len() > 1;
        let is_closed = row.chunk_by(|a, b| a.to == b.to).all(is_shared);
        self.is_surrounded.push(is_closed && !row.is_empty());
        self.starts.push(self.links.len());
    }

    /// Whether triangles lie all round the vertex, so that its average is a fair one.
    pub(crate) fn surrounds(&self, vertex: usize) -> bool {
        self.is_surrounded[vertex]
    }

    pub(crate) fn of(&self, vertex: usize) -> &[Link] {
        &self.links[self.starts[vertex]..self.starts[vertex + 1]]
    }

    pub(crate) fn neighbours(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.of(vertex).iter().map(|link| link.to as usize)
    }

    /// Of the values around a vertex; 0 for one that is alone.
    pub(crate) fn average(&self, vertex: usize, values: &[f32]) -> f32 {
        let links = self.of(vertex).iter();
        links
            .map(|link| link.weight * values[link.to as usize])
            .sum()
    }
}

/// What one triangle gives to the links from `vertex` to the ends of its far side.
fn wedge_links(positions: &[[f32; 3]], vertex: usize, side: [u32; 2]) -> [Link; 2] {
    const LEAST: f32 = 1e-9;
    let here = Vec3::from(positions[vertex]);
    let [a, b] = side.map(|end| Vec3::from(positions[end as usize]) - here);
    let lengths = [a, b].map(|offset| offset.length().max(LEAST));
    let opening = (lengths[0] * lengths[1] + a.dot(b)).max(f32::MIN_POSITIVE);
    let half_angle_tangent = (a.cross(b).length() / opening).clamp(LEAST, LARGEST_TANGENT);
    [0, 1].map(|end| Link {
        to: side[end],
        weight: half_angle_tangent / lengths[end],
    })
}
