//! Laying a cloud flat.

use super::cache::Stamped;
use super::distances::LengthOptions;
use super::footprint::{Footprint, Tally};
use super::input::Input;
use super::solves::NeckChoice;
use super::stages::Stages;
use crate::analysis::{
    DecidedGraph, DistanceField, FlatMap, Landmarks, LengthSolver, NeckDecision,
};
use crate::error::ensure;
use crate::solve::Method;
use crate::warning::{Warning, WarningKind, facts, is_doubtful};
use crate::words::{counted, percent};
use crate::{Progress, Result, limits};
use ndarray::{ArcArray2, ArrayView2};
use rayon::prelude::*;

const USUAL_LANDMARKS: usize = 32;
const LANDMARKS_PER_COMPONENT: usize = 4;
/// Placing the landmarks takes time with the cube of their number.
const MOST_LANDMARKS: usize = 1000;
/// So many are solved at once, and then the map so far can be shown.
const BATCH: usize = 4;
/// A map that misses the lengths by more than this share is of something that cannot lie flat.
pub(crate) const MOST_MISFIT: f64 = 0.02;

/// The options of [`unroll`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct UnrollOptions {
    /// The lengths that the map is to keep.
    pub lengths: LengthOptions,
    /// The map's dimension; by default 2.
    pub components: usize,
    /// How many points of each piece the lengths are measured from. By default 32, or 4 for each
    /// component if that is more.
    pub landmarks: Option<usize>,
}

impl Default for UnrollOptions {
    fn default() -> Self {
        Self {
            lengths: LengthOptions::default(),
            components: 2,
            landmarks: None,
        }
    }
}

/// The outcome of [`unroll`].
#[derive(Debug, Clone)]
pub struct Unrolled {
    maps: Stamped<Maps>,
    warnings: Vec<Warning>,
}

impl Unrolled {
    /// A row for each point, in the lengths' units, with the axis of greatest spread first.
    /// Separate pieces lie side by side. An axis that the lengths give no sign of is 0.
    pub fn coordinates(&self) -> ArrayView2<'_, f64> {
        self.maps.of_methods[0].coordinates.view()
    }

    /// The share by which distances on the map miss the lengths from the landmarks.
    pub fn misfit(&self) -> f64 {
        self.maps.of_methods[0].misfit
    }

    /// For each point, the share by which its edges are too long or too short on the map. NaN for a stray or a copy.
    pub fn stretch(&self) -> &[f64] {
        &self.maps.of_methods[0].stretch
    }

    /// The points that the lengths were measured from.
    pub fn landmarks(&self) -> &[usize] {
        &self.maps.landmarks
    }

    /// Whether there is a reason to doubt the lengths.
    pub fn is_doubtful(&self) -> bool {
        is_doubtful(&self.warnings)
    }

    /// What to know before trusting the map, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// A flat map whose distances are the lengths along the surface, as `peikonal unroll` gives. Costs a
/// neighbour search, and the solves of [`find_lengths`](crate::find_lengths) for each landmark.
///
/// ```
/// use peikonal::{Progress, UnrollOptions, cloud::Shape, unroll};
///
/// let roll = Shape::SwissRoll.sample(4000, 0.0, 1)?;
/// let flat = unroll(&roll, &UnrollOptions::default(), &Progress::new())?;
/// assert_eq!(flat.coordinates().dim(), (4000, 2));
/// assert!(flat.misfit() < 0.01);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// As [`find_lengths`](crate::find_lengths); and if some edges run one way, or there are no more
/// landmarks than components, or over 1,000.
pub fn unroll(
    input: impl Into<Input>,
    options: &UnrollOptions,
    progress: &Progress,
) -> Result<Unrolled> {
    let lengths = &options.lengths;
    input.into().run(&lengths.setup, progress, |stages| {
        let stages = stages.for_lengths(lengths.dimension);
        let question = MapQuestion {
            methods: vec![lengths.method],
            dimension: stages.dimension(lengths.dimension)?,
            necks: lengths.neck_choice(),
            components: options.components,
            landmarks: options.landmarks,
        };
        let maps = stages.maps(&question, &|_| {})?;
        let mut warnings = stages.map_warnings(&question, &maps)?;
        warnings.extend(maps.flatness_warning());
        Ok(Unrolled { maps, warnings })
    })
}

#[derive(Clone, PartialEq)]
pub(crate) struct MapQuestion {
    pub(crate) methods: Vec<Method>,
    /// Of the surface.
    pub(crate) dimension: usize,
    pub(crate) necks: NeckChoice,
    pub(crate) components: usize,
    pub(crate) landmarks: Option<usize>,
}

impl MapQuestion {
    fn landmarks(&self) -> Result<usize> {
        let components = self.components;
        ensure!(components > 0, "a map needs at least 1 component");
        let usual = components.saturating_mul(LANDMARKS_PER_COMPONENT);
        let landmarks = self
            .landmarks
            .unwrap_or(usual.clamp(USUAL_LANDMARKS, MOST_LANDMARKS));
        ensure!(
            landmarks > components,
            "a map needs more landmarks than components, and may have up to 1,000; ask for fewer components than {landmarks}"
        );
        limits::at_most(landmarks as u64, MOST_LANDMARKS, "landmarks")
    }
}

#[derive(Debug)]
pub(crate) struct Maps {
    /// The last is p-eikonal's, if there are two.
    pub(crate) of_methods: Vec<FlatMap>,
    pub(crate) landmarks: Vec<usize>,
    pub(crate) pieces: usize,
    /// Of the surface.
    pub(crate) dimension: usize,
}

impl Maps {
    pub(crate) fn most_trusted(&self) -> &FlatMap {
        &self.of_methods[self.of_methods.len() - 1]
    }

    pub(crate) fn flatness_warning(&self) -> Option<Warning> {
        let map = self.most_trusted();
        let fact = format!(
            "These lengths cannot lie flat in {}: distances on the map miss them by {}",
            counted(map.coordinates.ncols(), "dimension"),
            percent(map.misfit)
        );
        (map.misfit > MOST_MISFIT).then(|| WarningKind::NotFlat.says(fact))
    }
}

impl Footprint for Maps {
    fn add_to(&self, tally: &mut Tally) {
        for map in &self.of_methods {
            tally.add::<f64>(map.coordinates.len() + map.stretch.len());
        }
    }
}

/// Is given a way to make the maps from the landmarks so far.
pub(crate) type WatchMaps<'a> = &'a dyn Fn(&dyn Fn() -> Result<Maps>);

impl Stages<'_> {
    pub(crate) fn maps(
        &self,
        question: &MapQuestion,
        watch: WatchMaps<'_>,
    ) -> Result<Stamped<Maps>> {
        let rounds = question.landmarks()?;
        let graph = self.graph()?.built.graph.clone();
        graph.check_lengths()?;
        ensure!(
            graph.is_undirected(),
            "some edges run one way, so no map can keep their lengths; run them both ways (--undirected yes)"
        );
        let per_point = (rounds + 2 * question.components) * question.methods.len();
        let bytes = (size_of::<f64>() * per_point) as f64 * graph.len() as f64;
        limits::fit_in_memory(bytes, "unrolling", "use fewer landmarks, or thin the cloud")?;
        let decided = self.decided(&question.necks)?;
        let key = (decided.stamp, question.clone());
        self.cache.get("maps", key, || {
            sharpened(&decided, question, rounds, watch, self.progress)
        })
    }

    /// p-eikonal's map of this graph, with the usual options.
    pub(crate) fn projection_by_lengths(&self, components: usize) -> Result<ArcArray2<f64>> {
        let usual = LengthOptions::default();
        let question = MapQuestion {
            methods: vec![usual.method],
            dimension: self.dimension(None)?,
            necks: usual.neck_choice(),
            components,
            landmarks: None,
        };
        Ok(self
            .maps(&question, &|_| {})?
            .most_trusted()
            .coordinates
            .clone())
    }

    pub(crate) fn map_warnings(&self, question: &MapQuestion, maps: &Maps) -> Result<Vec<Warning>> {
        self.warnings_of_lengths_from(
            maps.landmarks[0],
            &question.methods,
            question.dimension,
            &question.necks,
        )
    }
}

fn sharpened(
    decided: &DecidedGraph,
    question: &MapQuestion,
    rounds: usize,
    watch: WatchMaps<'_>,
    progress: &Progress,
) -> Result<Maps> {
    progress.begin("Unrolling", rounds)?;
    // `None` if its lengths are those that the landmarks are chosen by.
    let own_solver = |&method: &Method| match method {
        Method::Dijkstra(_) if decided.count(NeckDecision::Undecided) == 0 => Ok(None),
        _ => LengthSolver::new(decided, method, question.dimension, progress).map(Some),
    };
    let solvers: Vec<_> = question
        .methods
        .iter()
        .map(own_solver)
        .collect::<Result<_>>()?;
    let mut landmarks = Landmarks::new(decided, question.dimension, progress)?;
    // For each method, those from each round.
    let mut lengths = vec![Vec::new(); solvers.len()];
    loop {
        let mut batch = Vec::new();
        for _ in 0..BATCH.min(rounds - lengths[0].len()) {
            batch.extend(landmarks.next_round(progress)?);
        }
        for (solver, lengths) in solvers.iter().zip(&mut lengths) {
            let solve = |(sources, shortest): &(Vec<usize>, DistanceField)| match solver {
                Some(solver) => Ok(solver
                    .solve(sources, Some(shortest), progress)?
                    .values()
                    .to_vec()),
                None => Ok(shortest.values().to_vec()),
            };
            lengths.extend(batch.par_iter().map(solve).collect::<Result<Vec<_>>>()?);
        }
        progress.advance(batch.len())?;
        let maps = || {
            let (pieces, graph) = (&landmarks.pieces, &decided.neckless);
            let map = |lengths: &Vec<Vec<f64>>| {
                FlatMap::new(pieces, lengths, question.components, graph, progress)
            };
            Ok(Maps {
                of_methods: lengths.par_iter().map(map).collect::<Result<_>>()?,
                landmarks: landmarks.all(),
                pieces: pieces.len(),
                dimension: question.dimension,
            })
        };
        if batch.len() < BATCH || lengths[0].len() == rounds {
            return maps();
        }
        watch(&maps);
    }
}
