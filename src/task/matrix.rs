//! Lengths between many points.

use super::distances::LengthOptions;
use super::input::Input;
use super::solves::NeckChoice;
use super::stages::Stages;
use crate::analysis::{Landmarks, LengthSolver};
use crate::error::ensure;
use crate::solve::{Method, check_source};
use crate::warning::{Warning, WarningKind, facts, is_doubtful};
use crate::words::count;
use crate::{Progress, Result, limits};
use ndarray::{Array2, ArrayView1, ArrayView2};
use rayon::prelude::*;

/// Rows are solved in batches of about so many lengths, but at least so many rows for each thread.
const LENGTHS_PER_BATCH: usize = 1 << 21;
const ROWS_PER_THREAD: usize = 4;

/// Which lengths a matrix holds.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub enum Pairs {
    /// Between all points.
    #[default]
    All,
    /// Between these points, in this order.
    Between(Vec<usize>),
    /// From so many spread-out points to all. There are fewer if the cloud has fewer places.
    FromLandmarks(usize),
}

impl Pairs {
    /// Of a matrix for a cloud of `len` points, at most.
    pub(crate) fn shape(&self, len: usize) -> [usize; 2] {
        match self {
            Self::All => [len; 2],
            Self::Between(points) => [points.len(); 2],
            Self::FromLandmarks(landmarks) => [len.min(*landmarks), len],
        }
    }
}

/// The outcome of [`find_matrix`].
#[derive(Debug, Clone)]
pub struct LengthMatrix {
    values: Array2<f64>,
    rows: Vec<usize>,
    warnings: Vec<Warning>,
}

impl LengthMatrix {
    /// `+inf` between separate pieces. A square one has a zero diagonal, and is the mean of both
    /// directions unless some edges run one way.
    pub fn values(&self) -> ArrayView2<'_, f64> {
        self.values.view()
    }

    /// The same, without a copy.
    pub fn into_values(self) -> Array2<f64> {
        self.values
    }

    /// The point that each row is measured from.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// Whether there is a reason to doubt the lengths.
    pub fn is_doubtful(&self) -> bool {
        is_doubtful(&self.warnings)
    }

    /// What to know before trusting them, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Lengths between many points, as `peikonal matrix` gives. Costs a neighbour search, the solves of
/// [`find_lengths`](crate::find_lengths) for each row, on all cores, and 8 bytes for each length.
///
/// ```
/// use peikonal::{LengthOptions, Pairs, Progress, cloud::Shape, find_matrix};
///
/// let dome = Shape::HalfSphere.sample(4000, 0.0, 1)?;
/// let pairs = Pairs::Between(vec![0, 1, 2]);
/// let matrix = find_matrix(&dome, &pairs, &LengthOptions::default(), &Progress::new())?;
/// let exact = Shape::HalfSphere.geodesic(dome.point(1), dome.point(2)).unwrap();
/// assert!((matrix.values()[[1, 2]] / exact - 1.0).abs() < 0.02);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// As [`find_lengths`](crate::find_lengths); and if the matrix would be empty, or not fit in memory.
pub fn find_matrix(
    input: impl Into<Input>,
    pairs: &Pairs,
    options: &LengthOptions,
    progress: &Progress,
) -> Result<LengthMatrix> {
    input.into().run(&options.setup, progress, |stages| {
        let [height, width] = pairs.shape(stages.dataset.cloud().len());
        limits::fit_in_memory(
            size_of::<f64>() as f64 * height as f64 * width as f64,
            &format!("a matrix of {} by {} lengths", count(height), count(width)),
            "ask for some rows or a few landmarks, or write it to a file with `peikonal matrix`",
        )?;
        let stages = stages.for_lengths(options.dimension);
        let plan = stages.matrix(
            pairs,
            options.method,
            options.dimension,
            &options.neck_choice(),
        )?;
        let mut values = Array2::zeros((plan.rows.len(), plan.columns.len()));
        plan.solve(progress, |row, lengths| {
            values.row_mut(row).assign(&ArrayView1::from(lengths));
            Ok::<(), crate::Error>(())
        })?;
        for row in (0..values.nrows()).filter(|_| plan.is_symmetric) {
            progress.check()?;
            for column in 0..row {
                values[[row, column]] = values[[row, column]].midpoint(values[[column, row]]);
                values[[column, row]] = values[[row, column]];
            }
        }
        Ok(LengthMatrix {
            values,
            rows: plan.rows,
            warnings: plan.warnings,
        })
    })
}

/// A matrix that is ready to be solved.
pub(crate) struct MatrixPlan {
    solver: LengthSolver,
    pub(crate) rows: Vec<usize>,
    pub(crate) columns: Vec<usize>,
    /// Each length is to be the mean of both directions.
    pub(crate) is_symmetric: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl MatrixPlan {
    /// Hands `take` each row in order, with its number, as it is measured from its own point.
    pub(crate) fn solve<E: From<crate::Error>>(
        &self,
        progress: &Progress,
        mut take: impl FnMut(usize, &[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        progress.begin("Measuring lengths", self.rows.len())?;
        let row = |&source: &usize| -> Result<Vec<f64>> {
            let field = self.solver.solve(&[source], None, progress)?;
            progress.advance(1)?;
            let lengths = field.values();
            Ok(self.columns.iter().map(|&point| lengths[point]).collect())
        };
        let mut numbers = 0..;
        let fewest = ROWS_PER_THREAD * rayon::current_num_threads();
        for batch in self
            .rows
            .chunks(fewest.max(LENGTHS_PER_BATCH / self.columns.len()))
        {
            let rows: Vec<Vec<f64>> = batch.par_iter().map(row).collect::<Result<_>>()?;
            for (lengths, number) in rows.iter().zip(&mut numbers) {
                take(number, lengths)?;
            }
        }
        Ok(())
    }
}

impl Stages<'_> {
    pub(crate) fn matrix(
        &self,
        pairs: &Pairs,
        method: Method,
        dimension: Option<usize>,
        necks: &NeckChoice,
    ) -> Result<MatrixPlan> {
        let len = self.dataset.cloud().len();
        ensure!(pairs.shape(len)[0] > 0, "a matrix needs at least one row");
        let dimension = self.dimension(dimension)?;
        let decided = self.decided(necks)?;
        let (rows, columns) = match pairs {
            Pairs::All => (Vec::from_iter(0..len), Vec::from_iter(0..len)),
            Pairs::Between(points) => (points.clone(), points.clone()),
            Pairs::FromLandmarks(count) => {
                let landmarks = Landmarks::new(&decided, dimension, self.progress)?;
                (
                    landmarks.in_all(len.min(*count), self.progress)?,
                    Vec::from_iter(0..len),
                )
            }
        };
        rows.iter().try_for_each(|&row| check_source(row, len))?;
        let mut warnings = self.warnings_of_lengths_from(rows[0], &[method], dimension, necks)?;
        let is_undirected = decided.through.is_undirected();
        if !is_undirected {
            let fact = "Some edges run one way, so each length is from its row to its column, and may differ on the way back";
            warnings.push(WarningKind::OneWay.says(fact));
        }
        Ok(MatrixPlan {
            solver: LengthSolver::new(&decided, method, dimension, self.progress)?,
            is_symmetric: is_undirected && !matches!(pairs, Pairs::FromLandmarks(_)),
            rows,
            columns,
            warnings,
        })
    }
}
