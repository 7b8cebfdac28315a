//! The cloud itself.

use super::field::Field;
use super::frame::Frame;
use super::image::ImageShape;
use crate::error::ensure;
use crate::{Result, limits};
use ndarray::{ArcArray2, Array2};
use std::sync::Arc;

/// Points in any dimension, with whatever else their file held.
///
/// A *point index* counts the points of the cloud. A *row* counts the data rows of the file, so the
/// two differ after a row that was skipped for having no coordinates.
///
/// ```
/// use peikonal::cloud::Cloud;
///
/// let cloud = Cloud::new(ndarray::array![[0.0, 0.0], [3.0, 4.0]])?;
/// assert_eq!((cloud.len(), cloud.dimensions()), (2, 2));
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Cloud {
    pub(crate) points: ArcArray2<f64>,
    pub(crate) coordinate_names: Vec<String>,
    /// Increasing. `None` when no row was skipped.
    pub(crate) rows: Option<Vec<usize>>,
    pub(crate) fields: Vec<Field>,
    /// Which of the fields names the rows.
    pub(crate) names: Option<usize>,
    pub(crate) colours: Option<Vec<[u8; 3]>>,
    pub(crate) faces: Arc<[[u32; 3]]>,
    /// Set when each point is the pixels of an image.
    pub(crate) image: Option<ImageShape>,
    /// Features from elsewhere, one row for each point.
    pub(crate) attached: Option<ArcArray2<f64>>,
    pub(crate) frame: Frame,
}

impl Cloud {
    /// A cloud with one point per row of `points`.
    ///
    /// # Errors
    /// If there is no point or no column, or a coordinate is not finite.
    pub fn new(points: Array2<f64>) -> Result<Self> {
        ensure!(
            !points.is_empty(),
            "a cloud needs at least one point and one coordinate"
        );
        limits::at_most(points.nrows() as u64, limits::POINTS, "points")?;
        ensure!(
            points.iter().all(|value| value.is_finite()),
            "coordinates must be finite; leave out the rows with NaN or infinity"
        );
        let coordinate_names = default_coordinate_names(points.ncols());
        let points = if points.is_standard_layout() {
            points
        } else {
            points.as_standard_layout().into_owned()
        };
        Ok(Self {
            points: points.into_shared(),
            coordinate_names,
            rows: None,
            fields: Vec::new(),
            names: None,
            colours: None,
            faces: Arc::default(),
            image: None,
            attached: None,
            frame: Frame::default(),
        })
    }

    /// The same cloud with each point read as an image, which
    /// [`Features::Gradients`](super::Features::Gradients) needs.
    ///
    /// The values are brightnesses on any scale that starts at 0, such as 0 to 1 or 0 to 255.
    /// Gradient features count a negative value as 0, so do not centre them first.
    ///
    /// ```
    /// use peikonal::Progress;
    /// use peikonal::cloud::{Cloud, Features, ImageShape};
    /// use peikonal::ndarray::Array3;
    ///
    /// // Five grey images, 8 high and 12 wide, each with one bright line.
    /// let images = Array3::from_shape_fn((5, 8, 12), |(image, y, _)| f64::from(y == image));
    /// let rows = images.into_shape_with_order((5, 8 * 12))?;
    /// let shape = ImageShape::new(12, 8, 1)?;
    /// let cloud = Cloud::new(rows)?.with_image_shape(shape)?;
    /// assert_eq!(cloud.image_shape(), Some(shape));
    ///
    /// let features = Features::Gradients.compute(&cloud, &Progress::new())?;
    /// assert_eq!(features.dim(), (5, 50));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Unless width × height × channels is the number of coordinates.
    pub fn with_image_shape(mut self, shape: ImageShape) -> Result<Self> {
        shape.check_fits(self.dimensions())?;
        self.image = Some(shape);
        Ok(self)
    }

    /// The same cloud with a row of features for each point, such as a pretrained network's.
    /// [`Features::Attached`](super::Features::Attached) measures neighbours on them.
    ///
    /// ```
    /// use peikonal::{Progress, cloud::{Cloud, Features}};
    ///
    /// let rows = ndarray::array![[0.6, 0.8], [1.0, 0.0]];
    /// let cloud = Cloud::new(ndarray::array![[0.0], [1.0]])?.with_features(rows.clone())?;
    /// assert_eq!(Features::Attached.compute(&cloud, &Progress::new())?, rows);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there is one row for each point, and all its numbers are finite.
    pub fn with_features(mut self, features: Array2<f64>) -> Result<Self> {
        ensure!(
            features.nrows() == self.len(),
            "there are {} rows of features for {} points; give one for each",
            features.nrows(),
            self.len()
        );
        self.attached = Some(Self::new(features)?.points);
        Ok(self)
    }

    /// Whether the points are images in colour, or grey ones that are larger than digits and icons.
    pub(crate) fn holds_photographs(&self) -> bool {
        const SMALLEST_GREY_SIDE: usize = 48;
        self.image.is_some_and(|shape| {
            shape.channels == 3 || shape.width.max(shape.height) >= SMALLEST_GREY_SIDE
        })
    }

    /// The same cloud as a mesh: each face is three points. Lengths then follow the faces.
    ///
    /// ```
    /// use peikonal::{LengthOptions, Progress, cloud::Cloud, find_lengths};
    /// use peikonal::solve::{EdgeCost, Method};
    ///
    /// // A unit square, folded along its diagonal.
    /// let height = 0.5f64.sqrt();
    /// let corners = ndarray::array![[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0.5, 0.5, height]];
    /// let fold = Cloud::new(corners)?.with_faces(&[[0, 1, 2], [1, 2, 3]])?;
    /// let mut options = LengthOptions::default();
    /// options.method = Method::Dijkstra(EdgeCost::Length);
    /// let lengths = find_lengths(&fold, 0, &options, &Progress::new())?;
    /// assert!((lengths.values()[3] - 2f64.sqrt()).abs() < 1e-12);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the cloud has two or three coordinates, and every corner is one of its points.
    pub fn with_faces(mut self, faces: &[[u32; 3]]) -> Result<Self> {
        ensure!(
            (2..=3).contains(&self.dimensions()),
            "faces need two or three coordinates, and the points have {}",
            self.dimensions()
        );
        for (place, face) in faces.iter().enumerate() {
            ensure!(
                face.iter().all(|&corner| (corner as usize) < self.len()),
                "face {place} is {face:?}, and the cloud has points 0 to {}; corners count from 0",
                self.len() - 1
            );
        }
        self.faces = faces.into();
        Ok(self)
    }

    /// The triangles of a mesh, by their corners' point indices; none for a bare cloud.
    pub fn faces(&self) -> &[[u32; 3]] {
        &self.faces
    }

    /// The shape of the images, if the points are images: as it was set, or found in their file.
    pub fn image_shape(&self) -> Option<ImageShape> {
        self.image
    }

    /// The number of points, which is at least one.
    #[expect(clippy::len_without_is_empty, reason = "a cloud is never empty")]
    pub fn len(&self) -> usize {
        self.points.nrows()
    }

    /// The number of coordinates of a point.
    pub fn dimensions(&self) -> usize {
        self.points.ncols()
    }

    /// The unit of the coordinates, such as `m` or `ft`, if their file names it.
    pub fn unit(&self) -> Option<&str> {
        self.frame.unit.as_deref()
    }

    /// The coordinates, one point per row. The array is shared, not copied.
    ///
    /// They are the file's, unless lengths could not be measured on those: longitude and latitude
    /// become three coordinates in the cloud's [unit](Self::unit), east, north and up, and a height
    /// takes the unit of the other two. A table's empty cells are filled, and each value of a
    /// [category](crate::io::ReadOptions::categories) is a further coordinate.
    pub fn points(&self) -> ArcArray2<f64> {
        self.points.clone()
    }

    /// The coordinates of one point.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn point(&self, index: usize) -> &[f64] {
        row_of(&self.points, index)
    }

    /// Many scanners fill the colours with black.
    pub(crate) fn has_telling_colours(&self) -> bool {
        let colours = self.colours.as_deref().unwrap_or_default();
        colours.iter().any(|colour| *colour != colours[0])
    }

    /// One point's coordinates as its file has them.
    pub(crate) fn written_point(&self, index: usize) -> &[f64] {
        row_of(self.frame.written.as_ref().unwrap_or(&self.points), index)
    }

    /// Whether the file has no number there, so that the point got one from others.
    pub(crate) fn is_filled(&self, index: usize, axis: usize) -> bool {
        let cell = [self.row(index), axis];
        self.frame.filled.binary_search(&cell).is_ok()
    }

    /// The names of the coordinates as the file has them.
    pub(crate) fn written_names(&self) -> &[String] {
        let written = self.frame.written_names.as_ref();
        written.unwrap_or(&self.coordinate_names)
    }

    /// The names of the coordinate columns.
    pub fn coordinate_names(&self) -> &[String] {
        &self.coordinate_names
    }

    /// The columns that are not coordinates.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The field of this name, in any letter case if none matches exactly.
    pub fn field(&self, name: &str) -> Option<&Field> {
        let exact = self.fields.iter().find(|field| field.name() == name);
        let in_any_case = |field: &&Field| field.name().eq_ignore_ascii_case(name);
        exact.or_else(|| self.fields.iter().find(in_any_case))
    }

    /// The zero-based data row of the file that a point came from.
    pub fn row(&self, index: usize) -> usize {
        match &self.rows {
            None => index,
            Some(rows) => rows[index],
        }
    }

    /// The point that a data row became, unless the row was skipped or does not exist.
    pub fn index_of_row(&self, row: usize) -> Option<usize> {
        match &self.rows {
            None => (row < self.len()).then_some(row),
            Some(rows) => rows.binary_search(&row).ok(),
        }
    }

    /// The mean, least and greatest value of each coordinate, as measured or as written.
    pub(crate) fn centroid_and_bounds(&self, point: fn(&Self, usize) -> &[f64]) -> [Vec<f64>; 3] {
        // Summing offsets from one point keeps the digits of survey coordinates.
        let origin = point(self, 0);
        let mut sum = vec![0.0; origin.len()];
        let mut min = origin.to_vec();
        let mut max = origin.to_vec();
        for index in 0..self.len() {
            for (axis, &value) in point(self, index).iter().enumerate() {
                sum[axis] += value - origin[axis];
                min[axis] = min[axis].min(value);
                max[axis] = max[axis].max(value);
            }
        }
        let centroid = sum
            .iter()
            .zip(origin)
            .map(|(sum, origin)| origin + sum / self.len() as f64)
            .collect();
        [centroid, min, max]
    }
}

fn default_coordinate_names(dimensions: usize) -> Vec<String> {
    const AXES: [&str; 3] = ["x", "y", "z"];
    match AXES.get(..dimensions) {
        Some(axes) => axes.iter().map(|&axis| axis.to_owned()).collect(),
        None => (1..=dimensions)
            .map(|column| format!("column {column}"))
            .collect(),
    }
}

/// One row of an array in standard layout.
#[inline(always)]
pub(crate) fn row_of(points: &ArcArray2<f64>, index: usize) -> &[f64] {
    points
        .row(index)
        .to_slice()
        .expect("point arrays are kept in standard layout")
}
