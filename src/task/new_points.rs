//! Classes, outlier scores and places on a map for points that come after the cloud.

use super::input::Input;
use super::outliers::OutlierOptions;
use super::setup::Setup;
use crate::analysis::{LabelVote, MapInterpolator, OutlierJudge};
use crate::cloud::{Cloud, Features, Labels, Moments};
use crate::error::ensure;
use crate::words::counted;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2, ArrayView2};

/// Gives new points the class that most of their 20 nearest labelled points have, the nearer
/// counting for more. A point of the cloud keeps its class.
///
/// ```
/// use peikonal::{LabelOptions, LabelPredictor, Progress, cloud::Labels, find_labels};
///
/// let progress = Progress::new();
/// let points = ndarray::array![[0.0], [0.1], [0.2], [5.0], [5.1], [5.2]];
/// let options = LabelOptions::default();
/// let given = Labels::from_names(["low", "", "", "", "", "high"]);
/// let found = find_labels(&points, &given, &options, &progress)?;
/// let predictor = LabelPredictor::new(&points, found.labels(), &options.setup, &progress)?;
/// let predicted = predictor.predict(ndarray::array![[4.0], [1.0]].view(), &progress)?;
/// assert_eq!(predicted, Labels::from_names(["high", "low"]));
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug)]
pub struct LabelPredictor {
    intake: Intake,
    vote: LabelVote,
}

impl LabelPredictor {
    /// Indexes the points that have a class. Of `setup`, what decides the metric and the scale counts.
    ///
    /// # Errors
    /// If there are no coordinates, the features are not raw, or `labels` does not have one entry
    /// per point or has no class.
    pub fn new(
        input: impl Into<Input>,
        labels: &Labels,
        setup: &Setup,
        progress: &Progress,
    ) -> Result<Self> {
        input.into().run(setup, progress, |stages| {
            let cloud = stages.dataset.cloud();
            Ok(Self {
                intake: Intake::new(cloud, setup.features, stages.is_standardised())?,
                vote: LabelVote::new(
                    (*stages.features()?).clone(),
                    labels,
                    setup.metric(),
                    progress,
                )?,
            })
        })
    }

    /// A class for each row, in the coordinates of [`Cloud::points`]. Costs an exact neighbour search.
    ///
    /// # Errors
    /// If the number of columns is not the cloud's, or a coordinate is not finite.
    pub fn predict(&self, points: ArrayView2<'_, f64>, progress: &Progress) -> Result<Labels> {
        self.vote.labels(self.intake.take(points)?, progress)
    }

    /// Each class's share of each row's vote, in the order of [`Labels::names`].
    ///
    /// # Errors
    /// As [`predict`](Self::predict).
    pub fn shares(&self, points: ArrayView2<'_, f64>, progress: &Progress) -> Result<Array2<f64>> {
        self.vote.shares(self.intake.take(points)?, progress)
    }
}

/// Scores new points as [`find_outliers`](crate::find_outliers) would if each alone had been in
/// the cloud, nearly. A point of the cloud keeps its score.
///
/// ```
/// use peikonal::{OutlierOptions, OutlierScorer, Progress, cloud::Shape};
///
/// let progress = Progress::new();
/// let dome = Shape::HalfSphere.sample(3000, 0.0, 1)?;
/// let scorer = OutlierScorer::new(&dome, &OutlierOptions::default(), &progress)?;
/// let scores = scorer.score(ndarray::array![[0.0, 0.0, 1.0], [0.0, 0.0, 0.3]].view(), &progress)?;
/// assert!(scores[0] <= 1.0 && scores[1] > 10.0);
/// # Ok::<(), peikonal::Error>(())
/// ```
pub struct OutlierScorer {
    intake: Intake,
    judge: OutlierJudge,
}

impl std::fmt::Debug for OutlierScorer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("OutlierScorer")
            .finish_non_exhaustive()
    }
}

impl OutlierScorer {
    /// Costs what [`find_outliers`](crate::find_outliers) does. The cut plays no part, nor does text
    /// that was not [made a coordinate](crate::io::ReadOptions::categories).
    ///
    /// # Errors
    /// If there are no coordinates, too few points to judge by, or the features are not raw.
    pub fn new(
        input: impl Into<Input>,
        options: &OutlierOptions,
        progress: &Progress,
    ) -> Result<Self> {
        let dataset = input.into().dataset?;
        let cloud = dataset.cloud();
        let scoring = options.scoring();
        Ok(Self {
            intake: Intake::new(cloud, options.features, scoring.standardises(cloud))?,
            judge: OutlierJudge::new(cloud, scoring, progress)?,
        })
    }

    /// A score for each row, in the coordinates of [`Cloud::points`]. Costs an exact neighbour search.
    ///
    /// # Errors
    /// If the number of columns is not the cloud's, or a coordinate is not finite.
    pub fn score(&self, points: ArrayView2<'_, f64>, progress: &Progress) -> Result<Vec<f64>> {
        self.judge.scores(self.intake.take(points)?, progress)
    }
}

/// Places new points on the map that [`unroll`](crate::unroll) gave, among their 12 nearest. A point
/// of the cloud keeps its place.
///
/// ```
/// use peikonal::{MapPlacer, Progress, UnrollOptions, cloud::Shape, unroll};
///
/// let (progress, options) = (Progress::new(), UnrollOptions::default());
/// let roll = Shape::SwissRoll.sample(3000, 0.0, 1)?;
/// let flat = unroll(&roll, &options, &progress)?;
/// let placer = MapPlacer::new(&roll, flat.coordinates(), &options.lengths.setup, &progress)?;
/// assert_eq!(placer.place(roll.points().view(), &progress)?, flat.coordinates());
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug)]
pub struct MapPlacer {
    intake: Intake,
    interpolator: MapInterpolator,
}

impl MapPlacer {
    /// Indexes the points. Of `setup`, what decides the metric and the scale counts.
    ///
    /// # Errors
    /// If there are no coordinates, the features are not raw, or `map` does not have one row per point.
    pub fn new(
        input: impl Into<Input>,
        map: ArrayView2<'_, f64>,
        setup: &Setup,
        progress: &Progress,
    ) -> Result<Self> {
        input.into().run(setup, progress, |stages| {
            let stages = stages.for_lengths(None);
            let cloud = stages.dataset.cloud();
            let intake = Intake::new(cloud, setup.features, stages.is_standardised())?;
            let points = (*stages.features()?).clone();
            let map = map.as_standard_layout().to_shared();
            Ok(Self {
                intake,
                interpolator: MapInterpolator::new(points, map, setup.metric(), progress)?,
            })
        })
    }

    /// A place for each row, in the coordinates of [`Cloud::points`]. Costs an exact neighbour search.
    ///
    /// # Errors
    /// If the number of columns is not the cloud's, or a coordinate is not finite.
    pub fn place(&self, points: ArrayView2<'_, f64>, progress: &Progress) -> Result<Array2<f64>> {
        self.interpolator
            .places(self.intake.take(points)?, progress)
    }
}

/// Puts new points on the scale of the cloud's.
#[derive(Debug)]
struct Intake {
    dimensions: usize,
    moments: Option<Moments>,
}

impl Intake {
    fn new(cloud: &Cloud, features: Features, is_standardised: bool) -> Result<Self> {
        ensure!(
            cloud.dimensions() > 0,
            "a graph without coordinates has no place for new points; add them to it"
        );
        ensure!(
            features == Features::Raw,
            "new points need raw features; compute the features of all points first, and pass those"
        );
        Ok(Self {
            dimensions: cloud.dimensions(),
            moments: is_standardised.then(|| cloud.moments()),
        })
    }

    fn take(&self, points: ArrayView2<'_, f64>) -> Result<ArcArray2<f64>> {
        ensure!(
            points.ncols() == self.dimensions,
            "the new points have {}, and the cloud has {}; give the same columns",
            counted(points.ncols(), "coordinate"),
            self.dimensions
        );
        Ok(match &self.moments {
            Some(moments) => moments.standardise(points),
            None => points.to_shared(),
        })
    }
}
