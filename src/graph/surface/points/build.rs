//! From points to a graph: telling a curve, a surface and a solid apart, and keeping it connected.

use super::curve::{Curve, CurveScale};
use super::facing::part_facing_sheets;
use super::sample::Sample;
use super::sheet::Sheet;
use super::strays::set_strays_aside;
use crate::cloud::Normals;
use crate::graph::surface::assemble::{Plan, Way};
use crate::graph::surface::choices::Choices;
use crate::graph::surface::pieces::{Gap, bridge_all, bridge_narrowest_first, pieces_of};
use crate::graph::surface_map::SurfaceMap;
use crate::graph::{Graph, GraphOptions, Space, UnionFind};
use crate::numeric::quantile;
use crate::{Progress, Result, limits};

/// About what a point's lists and edges take.
const BYTES_PER_NEIGHBOUR: f64 = 30.0;
/// A cloud may be a curve if this share of its points lies on lines.
const MOSTLY_LINES: f64 = 0.7;
/// It is one if those form one or two strands that hold this share. More strands are scan lines.
const IN_TWO_STRANDS: f64 = 0.9;
/// Around a point of a solid, the thinnest direction has more than this share of the variance.
const SOLID_THICKNESS: f64 = 0.17;
/// A rod's two lesser variances are within this ratio, and below this share of the largest.
const ROUND: f64 = 0.6;
const SLENDER: f64 = 0.5;

/// `space` must have at most three coordinates. Unless the options give a dimension, it is found from the points.
pub(in crate::graph) fn graph_of_points(
    space: &Space,
    normals: Option<Normals<'_>>,
    options: &GraphOptions,
    progress: &Progress,
) -> Result<Graph> {
    let candidates = candidates(space.len());
    let bytes = BYTES_PER_NEIGHBOUR * (candidates * space.len()) as f64;
    let remedy = "use fewer points, or join them by the k nearest";
    limits::fit_in_memory(bytes, "following the surface", remedy)?;
    let part_sheets = |sample: &mut Sample| match normals {
        Some(normals) => {
            let nodes = 0..space.len() as u32;
            let by_node: Vec<_> = nodes
                .map(|node| normals.at(space.numbering.point(node)))
                .collect();
            part_facing_sheets(sample, &by_node, progress)
        }
        None => Ok(false),
    };
    let mut sample = Sample::new(space, candidates, progress)?;
    let mut is_parted_by_normals = part_sheets(&mut sample)?;
    let scale = CurveScale::of(&sample);
    let is_of_lines = options.dimension.is_none() && scale.share_on_lines > MOSTLY_LINES;
    let plan = |sample: &Sample, choices, dimension, is_parted_by_normals| -> Result<Plan<()>> {
        let bridges = bridges(sample, &choices, options.until_connected, progress)?;
        let surface_map = SurfaceMap {
            dimension,
            strays_and_copies: sample.strays_and_copies(),
            is_parted_by_normals,
            is_of_lines,
            ..SurfaceMap::default()
        };
        Ok(Plan {
            choices,
            bridges,
            surface_map,
            are_mutual: false,
        })
    };
    // Two points or fewer show no shape, and one coordinate has no other.
    let is_plainly_a_line = space.dimensions() == 1 || sample.members().len() <= 2;
    let dimension = options.dimension.or(is_plainly_a_line.then_some(1));
    let may_be_a_curve = match dimension {
        Some(dimension) => dimension == 1,
        None => is_of_lines,
    };
    if may_be_a_curve {
        let curve = Curve::fit(&sample, scale, progress)?;
        let choices = curve.choose(&sample, progress)?;
        if dimension.is_some() || !are_scan_lines(&sample, &curve, &choices, progress)? {
            let plan = plan(&sample, choices, 1, is_parted_by_normals)?;
            return plan.assemble(space, progress, |_, from, to, _| {
                curve.way(&sample, from, to)
            });
        }
    }
    let [largest, middle, least] = usual_shares(&sample);
    let is_solid = dimension.map_or(least > SOLID_THICKNESS, |dimension| dimension > 2);
    if is_solid {
        sample.look_further(solid_candidates(space.len()), progress)?;
    }
    // A curve that is thick with noise has no normal, and is joined as the solid that it is.
    let is_a_rod = least > ROUND * middle && middle < SLENDER * largest;
    if is_solid || (dimension.is_none() && space.dimensions() == 3 && !may_be_a_curve && is_a_rod) {
        let choices = choose_all(&sample, progress)?;
        let plan = plan(&sample, choices, 3, is_parted_by_normals)?;
        return plan.assemble(space, progress, |_, from, to, _| {
            Way::straight(&sample.positions, from, to)
        });
    }
    sample.thin_lines(progress)?;
    // Thinning finds new neighbours.
    if !sample.followers().is_empty() {
        is_parted_by_normals |= part_sheets(&mut sample)?;
    }
    set_strays_aside(&mut sample, progress)?;
    let sheet = Sheet::fit(&mut sample, progress)?;
    let choices = sheet.choose(&sample, progress)?;
    let mut plan = plan(&sample, choices, 2, is_parted_by_normals)?;
    plan.surface_map.unclear = sheet.unclear.clone();
    plan.surface_map.followers = sample.followers();
    drop(sample);
    plan.assemble(space, progress, |_, from, to, _| sheet.way(from, to))
}

/// How many of each point's nearest are tried. A large cloud gets fewer, to save time and memory.
fn candidates(points: usize) -> usize {
    match points {
        ..=300_000 => 48,
        _ => 24,
    }
}

/// A solid has more directions to cover.
fn solid_candidates(points: usize) -> usize {
    match points {
        ..=100_000 => 128,
        _ => candidates(points),
    }
}

/// Many separate strands are, and so are many side by side that were joined by chance.
fn are_scan_lines(
    sample: &Sample,
    curve: &Curve,
    choices: &Choices<()>,
    progress: &Progress,
) -> Result<bool> {
    /// A front on a curve has two ends, and four once it has passed a place where that touches itself.
    const MOST_ABREAST: f64 = 5.0;
    let members = sample.members();
    let mut pieces = pieces_of(choices, progress)?;
    let in_two_largest: usize = pieces.sizes().iter().take(2).sum();
    if (in_two_largest as f64) < IN_TWO_STRANDS * members.len() as f64 {
        return Ok(true);
    }
    let in_largest = members
        .into_iter()
        .max_by_key(|&node| pieces.size_around(node));
    let is_wide = in_largest.is_some_and(|start| strands_abreast(choices, start) > MOST_ABREAST);
    Ok(is_wide && curve.has_parallel_strands(sample))
}

/// On how many strands at once a front from `start` runs, when it reaches the average point.
fn strands_abreast(choices: &Choices<()>, start: u32) -> f64 {
    let mut is_reached = vec![false; choices.len()];
    is_reached[start as usize] = true;
    let mut front = vec![start];
    let (mut squared_widths, mut edges) = (0.0, 0.0);
    while !front.is_empty() {
        squared_widths += (front.len() as f64).powi(2);
        let onward = Vec::from_iter(front.iter().flat_map(|&node| choices.of(node)).copied());
        edges += onward.len() as f64;
        front = onward;
        front.retain(|&node| !std::mem::replace(&mut is_reached[node as usize], true));
    }
    // On one strand, a step takes in half of a point's neighbours.
    2.0 * squared_widths / edges
}

/// The median share of a neighbourhood's variance along each of its axes, the largest first.
fn usual_shares(sample: &Sample) -> [f64; 3] {
    const NEIGHBOURS: usize = 32;
    let shares = |node: u32| sample.spread(node, NEIGHBOURS).shares();
    let polled: Vec<[f64; 3]> = sample.poll().into_iter().map(shares).collect();
    [0, 1, 2].map(|axis| {
        let mut along_axis: Vec<f64> = polled.iter().map(|shares| shares[axis]).collect();
        quantile(&mut along_axis, 0.5).unwrap_or(0.0)
    })
}

/// Every direction is within a solid, so all candidates are joined.
fn choose_all(sample: &Sample, progress: &Progress) -> Result<Choices<()>> {
    progress.begin("Joining the points", sample.len())?;
    Choices::new(sample.len(), progress, |node, (): &mut (), row| {
        if sample.is_member(node) {
            for other in sample.near(node) {
                row.push(other, ());
            }
        }
    })
}

fn bridges(
    sample: &Sample,
    choices: &Choices<()>,
    until_connected: bool,
    progress: &Progress,
) -> Result<Vec<[u32; 2]>> {
    let mut pieces = pieces_of(choices, progress)?;
    let mut bridges = rejoin_scraps(sample, &mut pieces);
    if until_connected {
        let members = sample.members();
        bridges.extend(bridge_all(pieces, &members, &sample.positions, progress)?);
    }
    Ok(bridges)
}

/// A tip or a thin limb can lose all its edges to the rest. It gets the shortest back. Two large
/// pieces are taken to be separate sheets, unless they touch.
fn rejoin_scraps(sample: &Sample, pieces: &mut UnionFind) -> Vec<[u32; 2]> {
    /// A piece with fewer points is too small to be a sheet of its own.
    const SCRAP: usize = 200;
    /// Pieces touch where one has a point of the other among this many nearest.
    const TOUCHING: usize = 8;
    let members = sample.members();
    let holds_all = |&first: &u32| pieces.size_around(first) >= members.len();
    if members.first().is_none_or(holds_all) {
        return Vec::new();
    }
    let mut gaps = Vec::new();
    for node in members {
        let own = pieces.root(node);
        let is_scrap = pieces.size_around(node) < SCRAP;
        let tried = if is_scrap { usize::MAX } else { TOUCHING };
        for other in sample.near(node).take(tried) {
            if pieces.root(other) != own {
                let width = sample.position(node).distance(sample.position(other));
                let ends = [node, other];
                gaps.push(Gap { width, ends });
            }
        }
    }
    bridge_narrowest_first(pieces, gaps)
}
