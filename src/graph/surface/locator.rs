//! The nearest of some points to any place.

use crate::cloud::row_of;
use glam::DVec3;
use kd_tree::KdMap;
use ndarray::ArcArray2;

/// A row of up to three coordinates, padded with zeros.
#[inline]
pub(crate) fn position_of(points: &ArcArray2<f64>, node: u32) -> DVec3 {
    let row = row_of(points, node as usize);
    DVec3::from_array([0, 1, 2].map(|axis| row.get(axis).copied().unwrap_or(0.0)))
}

pub(super) fn positions(points: &ArcArray2<f64>) -> Vec<DVec3> {
    let nodes = 0..points.nrows() as u32;
    nodes.map(|node| position_of(points, node)).collect()
}

pub(crate) struct Locator {
    tree: KdMap<[f64; 3], u32>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Nearest {
    pub(crate) node: u32,
    pub(crate) distance: f64,
}

impl Locator {
    pub(crate) fn new(nodes: impl Iterator<Item = u32>, position: impl Fn(u32) -> DVec3) -> Self {
        let items = nodes.map(|node| (position(node).to_array(), node));
        let tree = KdMap::build_by(items.collect(), |(a, _), (b, _), axis| {
            a[axis].total_cmp(&b[axis])
        });
        Self { tree }
    }

    /// The nearest first.
    pub(crate) fn several_nearest(&self, place: DVec3, count: usize) -> Vec<Nearest> {
        let found = self.tree.nearests(&place.to_array(), count).into_iter();
        found
            .map(|found| Nearest {
                node: found.item.1,
                distance: found.squared_distance.sqrt(),
            })
            .collect()
    }

    pub(super) fn within(&self, place: DVec3, radius: f64) -> impl Iterator<Item = u32> {
        let found = self.tree.within_radius(&place.to_array(), radius);
        found.into_iter().map(|&(_, node)| node)
    }

    /// `None` if it was given no node.
    pub(crate) fn nearest(&self, place: DVec3) -> Option<Nearest> {
        let found = self.tree.nearest(&place.to_array())?;
        let &(_, node) = found.item;
        Some(Nearest {
            node,
            distance: found.squared_distance.sqrt(),
        })
    }
}
