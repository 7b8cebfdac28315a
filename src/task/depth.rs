//! The median, and each point's depth.

use super::input::Input;
use super::setup::{Setup, Steps};
use crate::analysis::{Candidates, DepthSearch, GroupedDepth, Groups, share_to_try_among_hubs};
use crate::cloud::Labels;
use crate::solve::Method;
use crate::{Progress, Result};

/// The options of [`find_depth`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DepthOptions {
    /// The graph, and what goes into it.
    pub setup: Setup,
    /// By default p-eikonal with p = 1.
    pub method: Method,
    /// How much cheaper dense places are to cross; by default 1.
    pub alpha: f64,
    /// The share of points to try as the median; by default 0.05, and 1 tries all.
    pub candidates: f64,
    /// Take depth within each of these classes, rather than in the whole cloud.
    pub classes: Option<Labels>,
    /// While `candidates` is 0.05, use [`Candidates::Search`]; by default yes.
    pub coarse_to_fine: bool,
}

impl Default for DepthOptions {
    fn default() -> Self {
        Self {
            setup: Setup::default(),
            method: Method::PEikonal(1.0),
            alpha: 1.0,
            candidates: 0.05,
            classes: None,
            coarse_to_fine: true,
        }
    }
}

impl DepthOptions {
    /// The commands' defaults for this data. They differ from the usual ones on a network with hubs,
    /// where degree is no density and a sample would miss the hubs: α is 0, and up to 2,000 nodes
    /// are tried.
    pub fn suiting(input: impl Into<Input>) -> Self {
        let input = input.into();
        let mut options = Self::default();
        if let (true, Ok(dataset)) = (input.has_hubs(), &input.dataset) {
            options.alpha = 0.0;
            options.candidates = share_to_try_among_hubs(dataset.cloud().len());
        }
        options
    }
}

/// The median and each point's depth, as `peikonal depth` gives. Costs a neighbour search and up to
/// one solve per candidate.
///
/// ```
/// use peikonal::{DepthOptions, Progress, cloud::Shape, find_depth};
///
/// let disc = Shape::Disc.sample(1000, 0.0, 1)?;
/// let depth = find_depth(&disc, &DepthOptions::default(), &Progress::new())?;
/// let median = disc.point(depth.median());
/// assert!(median[0].hypot(median[1]) < 0.5);
/// assert_eq!(depth.outliers(0.05)?.iter().filter(|&&is_outlier| is_outlier).count(), 50);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a coordinate is not finite, an option is out of range, the classes are not one per point,
/// or the graph would not fit.
pub fn find_depth(
    input: impl Into<Input>,
    options: &DepthOptions,
    progress: &Progress,
) -> Result<GroupedDepth> {
    let setup = &options.setup;
    let steps = Steps::new(input.into(), setup, progress)?;
    let groups = match &options.classes {
        Some(classes) => class_groups(&steps, classes, setup, progress)?,
        None => {
            let kept = steps.graph()?;
            let density = steps.density(&kept, options.alpha)?;
            Groups::whole(
                &kept.built.graph,
                kept.built.recall,
                density.as_deref().cloned(),
            )
        }
    };
    let search = DepthSearch {
        method: options.method,
        alpha: options.alpha,
        candidates: Candidates::chosen(options.candidates, options.coarse_to_fine, setup.seed),
        corruption: setup.corruption,
        corruption_seed: setup.seed,
    };
    let mut found = search.run(&groups, progress, &|_| {})?;
    found.scaling_warning = steps.scaling_warning();
    Ok(found)
}

fn class_groups(
    steps: &Steps<'_>,
    classes: &Labels,
    setup: &Setup,
    progress: &Progress,
) -> Result<Groups> {
    if steps.dataset.classes_share_its_graph(&setup.graph) {
        return Groups::of_classes_in(&steps.graph()?.built.graph, classes);
    }
    let graph = setup.graph.for_one_class();
    let points = steps.features()?;
    let metric = steps.metric();
    Groups::of_classes(
        points.view(),
        classes,
        metric,
        &graph,
        &setup.density,
        progress,
    )
}
