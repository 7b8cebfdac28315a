//! The median, and each point's depth.

use super::cache::{Stamped, stamp_of};
use super::chosen_graph::Goal;
use super::input::Input;
use super::setup::Setup;
use super::stages::Stages;
use super::warnings::rounding_warning;
use crate::analysis::{
    Candidates, DepthSearch, GroupedDepth, Groups, Leader, share_to_try_among_hubs,
};
use crate::cloud::Labels;
use crate::solve::Method;
use crate::warning::{Remedy, Warning, WarningKind, add_new};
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
    /// While `candidates` is 0.05, use [`Candidates::Search`], which tries all of a small cloud; by
    /// default yes.
    pub coarse_to_fine: bool,
    /// On a network with hubs, `alpha` and `candidates` are those of [`suiting`](Self::suiting) while
    /// they have their usual values; by default yes.
    pub adapts_to_hubs: bool,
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
            adapts_to_hubs: true,
        }
    }
}

impl DepthOptions {
    /// The defaults that this data gets, written out so that any can be changed. They differ from the
    /// usual ones on a network with hubs, where degree is no density and a sample would miss the
    /// hubs: α is 0, and up to 2,000 nodes are tried.
    pub fn suiting(input: impl Into<Input>) -> Self {
        let hubs = input.into().nodes_among_hubs();
        Self {
            adapts_to_hubs: false,
            ..hubs.map_or_else(Self::default, Self::among_hubs)
        }
    }

    pub(crate) fn among_hubs(nodes: usize) -> Self {
        Self {
            alpha: 0.0,
            candidates: share_to_try_among_hubs(nodes),
            ..Self::default()
        }
    }

    /// α and the share of candidates.
    fn adapted_to(&self, input: &Input) -> (f64, f64) {
        let usual = Self::default();
        let adapted = match self.adapts_to_hubs {
            true => Self::suiting(input),
            false => Self::default(),
        };
        let chosen = |own: f64, usual: f64, adapted: f64| if own == usual { adapted } else { own };
        (
            chosen(self.alpha, usual.alpha, adapted.alpha),
            chosen(self.candidates, usual.candidates, adapted.candidates),
        )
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
    let input = input.into();
    let (alpha, share) = options.adapted_to(&input);
    let classes = options.classes.clone().map(Stamped::new);
    let candidates = Candidates::chosen(share, options.coarse_to_fine, options.setup.seed);
    let (found, warnings) = input.run(&options.setup, progress, |mut stages| {
        stages.goal = Goal::Depth;
        stages.depth(classes.as_ref(), options.method, alpha, candidates, &|_| {})
    })?;
    let mut found = found.into_inner();
    found.warnings = warnings;
    Ok(found)
}

impl Stages<'_> {
    /// [`find_depth`], with its search watched. The kept depths have only their own warnings.
    pub(crate) fn depth(
        &self,
        classes: Option<&Stamped<Labels>>,
        method: Method,
        alpha: f64,
        candidates: Candidates,
        on_leader: &(dyn Fn(Leader<'_>) + Sync),
    ) -> Result<(Stamped<GroupedDepth>, Vec<Warning>)> {
        let groups = self.groups(classes, alpha)?;
        let search = DepthSearch {
            method,
            alpha,
            candidates,
            corruption: self.setup.corruption,
            corruption_seed: self.setup.seed,
        };
        let run = || search.run(&groups, self.progress, on_leader);
        let found = self.cache.get("depth", (groups.stamp, search), run)?;
        let mut warnings = self.column_warnings();
        if alpha == 0.0 && self.has_hubs()? {
            let fact = "This network has hubs, where degree is no density, so α is 0";
            warnings.push(WarningKind::Hubs.says(fact).with(Remedy::UsualAlpha));
        }
        if classes.is_none() {
            warnings.extend(self.graph_warnings()?);
        }
        add_new(&mut warnings, &found.warnings);
        let first = &found.groups()[0];
        warnings.extend(rounding_warning(
            method,
            first.depth.values(),
            first.solver.graph(),
        ));
        Ok((found, warnings))
    }

    /// The whole cloud, or each of `classes`.
    pub(crate) fn groups(
        &self,
        classes: Option<&Stamped<Labels>>,
        alpha: f64,
    ) -> Result<Stamped<Groups>> {
        if let Some(classes) = classes {
            return self.class_groups(classes);
        }
        let graph = self.graph()?;
        let density = self.density(alpha)?;
        self.cache
            .get("whole", (graph.stamp, stamp_of(&density)), || {
                let built = &graph.built;
                Ok(Groups::whole(
                    &built.graph,
                    built.recall,
                    density.as_deref().cloned(),
                ))
            })
    }

    /// Each class gets a graph of its own points, or its part of a graph that was given.
    fn class_groups(&self, classes: &Stamped<Labels>) -> Result<Stamped<Groups>> {
        let options = self.setup.graph.for_one_class();
        if self.edge_file.is_some() || self.dataset.classes_share_its_graph(&options) {
            let graph = self.graph()?;
            let parts = || Groups::of_classes_in(&graph.built.graph, classes);
            return self
                .cache
                .get("class parts", (classes.stamp, graph.stamp), parts);
        }
        let points = self.features()?;
        let (metric, density) = (self.setup.metric(), self.setup.density);
        let key = (classes.stamp, points.stamp, metric, options, density);
        self.cache.get("class graphs", key, || {
            Groups::of_classes(
                points.view(),
                classes,
                metric,
                &options,
                &density,
                self.progress,
            )
        })
    }
}
