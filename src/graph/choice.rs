//! Which graph a cloud gets: the default, the one asked for, or a wider one that is connected.

use super::bridges::bridge_pieces;
use super::surface::{graph_of_faces, graph_of_points};
use super::{
    BuiltGraph, EdgeRule, Graph, GraphOptions, GraphRecipe, Kernel, NeighbourSearch, Space,
};
use crate::cloud::{Cloud, Normals};
use crate::error::{ensure, invalid};
use crate::words::round_to;
use crate::{Progress, Result};

/// With about this many honest neighbours, one wrong edge is outvoted.
const ROBUST_NEIGHBOURS: usize = 100;
/// With fewer than this on average, it is not.
const SPARSE_NEIGHBOURS: f64 = 45.0;
const SMALLEST_TO_BE_ROBUST: usize = 10 * ROBUST_NEIGHBOURS;
const SMALL_CLOUD: usize = 2000;
/// A radius that we choose is rounded, so that it can be read and typed again.
const RADIUS_DIGITS: usize = 3;

/// Builds the graph that these options describe. Costs one neighbour search, or several to
/// connect.
///
/// Every solve on the graph gives equal points one value. If there are over four copies, only the first
/// of each point's has k nearest, and each other has one edge, to it.
///
/// ```
/// use peikonal::graph::{EdgeRule, GraphOptions, Metric, Space, build_graph};
/// use peikonal::{Progress, cloud::Shape};
///
/// let progress = Progress::new();
/// let disc = Shape::Disc.sample(4000, 0.0, 1)?;
/// let space = Space::new(disc.points(), Metric::Euclidean, &progress)?;
/// let built = build_graph(&space, &GraphOptions::default(), &progress)?;
/// assert_eq!(built.recipe().rule, EdgeRule::Nearest(100));
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If ε or k is not positive, or the edges would pass the limit or not fit in memory.
pub fn build_graph(
    space: &Space,
    options: &GraphOptions,
    progress: &Progress,
) -> Result<BuiltGraph> {
    let mut recipe = match options.rule {
        Some(EdgeRule::Surface) => return along_the_surface(space, None, None, options, progress),
        Some(rule) => GraphRecipe {
            rule,
            kernel: usual_kernel(rule),
        },
        None => default_graph(space, options.evenly_sampled, progress)?,
    };
    if let Some(kernel) = options.kernel {
        recipe.kernel = kernel;
    }
    let built = follow(recipe, space, options.neighbours, progress)?;
    if !options.until_connected {
        return Ok(built);
    }
    if options.without_bridges {
        return widen_until_connected(space, built, progress);
    }
    let widened = in_fewest_pieces(space, built, progress)?;
    match widened.components.count() {
        1 => Ok(widened),
        _ => bridge_pieces(space, widened, f64::INFINITY, progress),
    }
}

/// Like [`build_graph`], for points that may have `faces`, as [`Cloud::faces`](crate::cloud::Cloud::faces)
/// gives them. Where the options ask for the surface and do not ignore them, the graph follows the faces.
///
/// Seams are closed, unless the options [keep them](GraphOptions::keep_seams). Degenerate and non-manifold faces are fine, and a vertex of no
/// face is a [stray](Graph::strays).
///
/// # Errors
/// As [`build_graph`]; and if a corner is out of range.
pub fn build_mesh_graph(
    space: &Space,
    faces: &[[u32; 3]],
    options: &GraphOptions,
    progress: &Progress,
) -> Result<BuiltGraph> {
    build_with_clues(space, faces, None, options, progress)
}

/// Like [`build_mesh_graph`], by a cloud's faces or its normals. `space` must be of its places.
pub(crate) fn build_cloud_graph(
    space: &Space,
    cloud: &Cloud,
    options: &GraphOptions,
    progress: &Progress,
) -> Result<BuiltGraph> {
    let normals = cloud.normals().filter(|_| !options.ignore_normals);
    build_with_clues(space, cloud.faces(), normals, options, progress)
}

fn build_with_clues(
    space: &Space,
    faces: &[[u32; 3]],
    normals: Option<Normals<'_>>,
    options: &GraphOptions,
    progress: &Progress,
) -> Result<BuiltGraph> {
    match options.rule {
        Some(EdgeRule::Faces) if !faces.is_empty() => {}
        Some(EdgeRule::Surface)
            if !options.ignore_faces && cover_most_points(faces, space.len()) => {}
        Some(EdgeRule::Surface) => {
            return along_the_surface(space, None, normals, options, progress);
        }
        _ => return build_graph(space, options, progress),
    }
    let mut corners = faces.as_flattened().iter();
    ensure!(
        corners.all(|&corner| (corner as usize) < space.len()),
        "a face names a point past the last, {}; corners count from 0",
        space.len() - 1
    );
    along_the_surface(space, Some(faces), normals, options, progress)
}

/// A few faces in a large cloud, such as a marker or a camera, are not its surface.
fn cover_most_points(faces: &[[u32; 3]], len: usize) -> bool {
    let mut is_corner = vec![false; len];
    for &corner in faces.as_flattened() {
        if let Some(slot) = is_corner.get_mut(corner as usize) {
            *slot = true;
        }
    }
    2 * is_corner.into_iter().filter(|&is_corner| is_corner).count() >= len
}

fn along_the_surface(
    space: &Space,
    faces: Option<&[[u32; 3]]>,
    normals: Option<Normals<'_>>,
    options: &GraphOptions,
    progress: &Progress,
) -> Result<BuiltGraph> {
    let coordinates = space.dimensions();
    ensure!(
        coordinates <= 3,
        "a surface is followed in up to three coordinates, and these points have {coordinates}; \
         choose three columns, or join the k nearest"
    );
    ensure!(
        options.kernel != Some(Kernel::Gaussian),
        "the graph along the surface has its own weights; for gaussian ones, choose an ε or a k"
    );
    if let Some(dimension) = options.dimension {
        ensure!(
            (1..=coordinates).contains(&dimension),
            "the surface's dimension must be from 1 to {coordinates}, not {dimension}"
        );
    }
    let mut recipe = GraphRecipe {
        rule: EdgeRule::Surface,
        kernel: Kernel::Uniform,
    };
    if let Some(faces) = faces
        && let Some(graph) = graph_of_faces(space, faces, options, progress)?
    {
        recipe.rule = EdgeRule::Faces;
        return BuiltGraph::new(graph.with_copies_on_its_surface(), recipe, progress);
    }
    let graph = graph_of_points(space, normals, options, progress)?.with_copies_on_its_surface();
    BuiltGraph::new(graph.on_globe(options.globe), recipe, progress)
}

fn usual_kernel(rule: EdgeRule) -> Kernel {
    match rule {
        EdgeRule::Epsilon(_) | EdgeRule::Surface | EdgeRule::Faces => Kernel::Uniform,
        EdgeRule::Nearest(_) | EdgeRule::Given => Kernel::Gaussian,
    }
}

fn follow(
    recipe: GraphRecipe,
    space: &Space,
    search: NeighbourSearch,
    progress: &Progress,
) -> Result<BuiltGraph> {
    let mut recall = None;
    let graph = match recipe.rule {
        // A ball holds all copies or none, so each can keep its edges.
        EdgeRule::Epsilon(epsilon) => Graph::epsilon_ball(space, epsilon, recipe.kernel, progress)?
            .with_joined_copies(space.copies(progress)?),
        EdgeRule::Nearest(k) => {
            let merged = space.merged(progress)?;
            let searched = merged.map_or(space, |(_, merged)| merged);
            let neighbours = searched.nearest_reusing(k, search, progress)?;
            recall = neighbours.recall;
            let graph = Graph::k_nearest(&neighbours, recipe.kernel, progress)?;
            match merged {
                Some((groups, _)) => graph.with_leaves(groups, space),
                None => graph.with_joined_copies(space.copies(progress)?),
            }
        }
        EdgeRule::Surface => graph_of_points(space, None, &GraphOptions::default(), progress)?,
        EdgeRule::Faces => {
            return Err(invalid!(
                "these points come with no faces; follow their surface instead"
            ));
        }
        EdgeRule::Given => {
            return Err(invalid!(
                "these points come with no edges; join them by ε or by the k nearest"
            ));
        }
    };
    Ok(BuiltGraph {
        recall,
        ..BuiltGraph::new(graph, recipe, progress)?
    })
}

/// The graph that a cloud starts from when none is asked for. The tasks [go on](crate::find_graph)
/// from there.
///
/// Small or wide data gets the paper's 10 to 20 nearest. Other clouds get enough neighbours to be
/// robust, where their size allows: the paper's ε-ball if they are evenly sampled, and otherwise
/// the k nearest, which follow an uneven density.
///
/// # Errors
/// Only if cancelled.
pub fn default_graph(
    space: &Space,
    evenly_sampled: bool,
    progress: &Progress,
) -> Result<GraphRecipe> {
    let len = space.distinct_len(progress)?;
    if space.dimensions() > 3 || len < SMALL_CLOUD {
        return Ok(GraphRecipe {
            rule: EdgeRule::Nearest((len / 50).clamp(10, 20)),
            kernel: Kernel::Gaussian,
        });
    }
    let neighbours = match len {
        ..=100_000 => ROBUST_NEIGHBOURS.min(len / 40),
        100_001..=400_000 => 50,
        _ => 20,
    };
    let rule = if evenly_sampled {
        ball_holding(neighbours, space, progress)?
    } else {
        EdgeRule::Nearest(neighbours)
    };
    Ok(GraphRecipe {
        rule,
        kernel: Kernel::Uniform,
    })
}

/// The numbers of neighbours, of equal weight, that distances try in turn. None where
/// [`default_graph`] is dense enough to outvote wrong edges; or in a small cloud of up to three
/// coordinates, where more would reach across its folds.
pub(crate) fn denser_defaults(len: usize, dimensions: usize) -> Vec<usize> {
    let ladder: &[usize] = match (len, dimensions) {
        (SMALLEST_TO_BE_ROBUST..SMALL_CLOUD, ..=3) => &[50],
        (_, ..=3) => &[],
        (..SMALLEST_TO_BE_ROBUST, _) => &[20, 30, 50, ROBUST_NEIGHBOURS],
        (..=5000, _) => &[50, ROBUST_NEIGHBOURS],
        (..=100_000, _) => &[50],
        _ => &[30],
    };
    let mut ladder = Vec::from_iter(ladder.iter().map(|&k| k.min(len / 3).max(10)));
    ladder.dedup();
    ladder
}

fn ball_holding(neighbours: usize, space: &Space, progress: &Progress) -> Result<EdgeRule> {
    let radius = space.radius_holding(neighbours, progress)?;
    Ok(EdgeRule::Epsilon(round_to(radius, RADIUS_DIGITS)))
}

/// The first of ever wider graphs that is in one piece: larger balls, and then more neighbours,
/// which also take in lone outliers. Gives `built` back if it is connected, or if none of them is,
/// or if it follows a surface, which is connected through [`GraphOptions::until_connected`].
///
/// # Errors
/// If `built` is for a cloud of another size, or a wider graph would not fit in memory.
pub fn widen_until_connected(
    space: &Space,
    built: BuiltGraph,
    progress: &Progress,
) -> Result<BuiltGraph> {
    space.check_len(built.graph.len(), "the graph")?;
    if built.graph.surface_map().is_some() {
        return Ok(built);
    }
    let widened = in_fewest_pieces(space, built.clone(), progress)?;
    let is_connected = widened.components.count() == 1;
    Ok(if is_connected { widened } else { built })
}

/// Of `built` and ever wider graphs, the first with as few pieces as any.
fn in_fewest_pieces(space: &Space, built: BuiltGraph, progress: &Progress) -> Result<BuiltGraph> {
    let mut best = built;
    if best.components.count() <= 1 {
        return Ok(best);
    }
    for rule in rules_wider_than(best.recipe.rule, space, progress)? {
        let mut recipe = best.recipe;
        recipe.rule = rule;
        let wider = follow(recipe, space, best.search(), progress)?;
        if wider.components.count() < best.components.count() {
            best = wider;
        }
        if best.components.count() == 1 {
            break;
        }
    }
    Ok(best)
}

fn rules_wider_than(rule: EdgeRule, space: &Space, progress: &Progress) -> Result<Vec<EdgeRule>> {
    const MOST_EDGES: usize = 60_000_000;
    const FEWEST_NEIGHBOURS: usize = 7;
    let most_neighbours = (MOST_EDGES / space.len()).clamp(30, 320);
    let mut rules = Vec::new();
    let mut k = FEWEST_NEIGHBOURS;
    match rule {
        EdgeRule::Epsilon(epsilon) => {
            rules = larger_balls(epsilon, most_neighbours, space, progress)?
        }
        EdgeRule::Nearest(own) => k = own,
        EdgeRule::Surface | EdgeRule::Faces | EdgeRule::Given => {}
    }
    while k < most_neighbours {
        k = (k * 3 / 2 + 1).min(most_neighbours);
        rules.push(EdgeRule::Nearest(k));
    }
    Ok(rules)
}

fn larger_balls(
    epsilon: f64,
    most_neighbours: usize,
    space: &Space,
    progress: &Progress,
) -> Result<Vec<EdgeRule>> {
    const FEWEST_NEIGHBOURS: usize = 5;
    const GROWTH: f64 = 1.3;
    const STEPS: i32 = 12;
    let least = epsilon.max(space.radius_holding(FEWEST_NEIGHBOURS, progress)?);
    let largest = space.radius_holding(most_neighbours, progress)?;
    let balls = (1..=STEPS)
        .map(|step| round_to(least * GROWTH.powi(step), RADIUS_DIGITS))
        .take_while(|&radius| radius <= largest)
        .map(EdgeRule::Epsilon);
    Ok(balls.collect())
}

/// The rule that would outvote wrong edges, if `built` is too sparse to and the cloud is large
/// enough.
pub(crate) fn robust_rule(
    space: &Space,
    built: &BuiltGraph,
    progress: &Progress,
) -> Result<Option<EdgeRule>> {
    if built.graph.surface_map().is_some() {
        return Ok(None);
    }
    let is_small = space.distinct_len(progress)? < SMALLEST_TO_BE_ROBUST;
    if built.mean_neighbours() >= SPARSE_NEIGHBOURS || is_small {
        return Ok(None);
    }
    let rule = match built.recipe.rule {
        EdgeRule::Epsilon(_) => ball_holding(ROBUST_NEIGHBOURS, space, progress)?,
        _ => EdgeRule::Nearest(ROBUST_NEIGHBOURS),
    };
    Ok(Some(rule))
}
