//! The data that tasks start from: an array, a list of edges, a file or a table.

use crate::keywords::{Keywords, refusal};
use crate::running::{exception, run};
use crate::setup::read_options;
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, ToPyArray};
use peikonal::cloud::{Cloud, Field, ImageShape, Labels};
use peikonal::graph::Graph;
use peikonal::io::{self, Dataset};
use peikonal::{Input, Step, crop};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;

/// It keeps its latest graph.
#[pyclass(frozen, module = "peikonal._native")]
pub(crate) struct Source {
    pub(crate) input: Input,
}

#[pymethods]
impl Source {
    /// `image` is the height, the width and the channels.
    #[staticmethod]
    fn of_points(
        points: PyReadonlyArray2<'_, f64>,
        faces: Option<PyReadonlyArray2<'_, u32>>,
        image: Option<[usize; 3]>,
    ) -> PyResult<Self> {
        let mut cloud = cloud_of(points, faces)?;
        if let Some([height, width, channels]) = image {
            let shape = ImageShape::new(width, height, channels).map_err(exception)?;
            cloud = cloud.with_image_shape(shape).map_err(exception)?;
        }
        Ok(Self {
            input: (&cloud).into(),
        })
    }

    #[staticmethod]
    fn of_edges(
        py: Python<'_>,
        len: usize,
        ends: PyReadonlyArray2<'_, u32>,
        weights: PyReadonlyArray1<'_, f64>,
    ) -> PyResult<Self> {
        let ends = ends.to_vec()?;
        let weights = weights.to_vec()?;
        let edge = |(&[from, to], weight): (&[u32; 2], f64)| (from as usize, to as usize, weight);
        let edges = ends.as_chunks().0.iter().zip(weights).map(edge);
        let graph = run(py, |_| Graph::from_edges(len, edges))?;
        Ok(Self {
            input: (&graph).into(),
        })
    }

    /// Each step is a flag's name, and its value as a command takes it.
    fn cropped(&self, py: Python<'_>, steps: Vec<(String, String)>) -> PyResult<Contents> {
        let step = |(name, value): &(String, String)| {
            let step = match name.as_str() {
                "keep" => value.parse().map(Step::Keep),
                "remove" => value.parse().map(Step::Remove),
                _ => Ok(Step::Thin(value.parse()?)),
            };
            step.map_err(|error| refusal(format!("{name} cannot be '{value}': {error}")))
        };
        let steps: Vec<Step> = steps.iter().map(step).collect::<PyResult<_>>()?;
        run(py, |progress| {
            crop(&self.input, &steps, progress).map(Contents)
        })
    }
}

fn cloud_of(
    points: PyReadonlyArray2<'_, f64>,
    faces: Option<PyReadonlyArray2<'_, u32>>,
) -> PyResult<Cloud> {
    let cloud = Cloud::new(points.as_array().to_owned()).map_err(exception)?;
    match faces {
        Some(faces) => cloud
            .with_faces(faces.as_slice()?.as_chunks().0)
            .map_err(exception),
        None => Ok(cloud),
    }
}

#[pyfunction]
pub(crate) fn write_mesh(
    py: Python<'_>,
    path: PathBuf,
    points: PyReadonlyArray2<'_, f64>,
    faces: PyReadonlyArray2<'_, u32>,
) -> PyResult<()> {
    let mesh = cloud_of(points, Some(faces))?;
    run(py, |progress| io::write(path, &mesh, &[], progress))
}

#[pyfunction]
pub(crate) fn read_file(path: PathBuf, options: &Bound<'_, PyDict>) -> PyResult<Contents> {
    let read = read_options(Keywords::new(options)?)?;
    run(options.py(), |progress| {
        io::read(path, &read, progress).map(Contents)
    })
}

#[pyfunction]
pub(crate) fn read_table(
    content: PyReadonlyArray1<'_, u8>,
    extension: &str,
    options: &Bound<'_, PyDict>,
) -> PyResult<Contents> {
    let read = read_options(Keywords::new(options)?)?;
    let bytes = content.to_vec()?;
    run(options.py(), |progress| {
        io::parse(bytes, extension, &read, progress).map(Contents)
    })
}

/// What was read. Each getter makes a copy.
#[pyclass(frozen, module = "peikonal._native")]
pub(crate) struct Contents(Dataset);

#[pymethods]
impl Contents {
    fn source(&self) -> Source {
        Source {
            input: (&self.0).into(),
        }
    }

    fn facts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let cloud = self.0.cloud();
        let sides = |shape: ImageShape| (shape.height(), shape.width(), shape.channels());
        let facts = PyDict::new(py);
        facts.set_item("len", cloud.len())?;
        facts.set_item("columns", cloud.coordinate_names())?;
        facts.set_item("unit", cloud.unit())?;
        facts.set_item("image_shape", cloud.image_shape().map(sides))?;
        facts.set_item("label_column", self.0.classes().map(Field::name))?;
        facts.set_item("name_column", self.0.row_names().map(Field::name))?;
        facts.set_item("skipped_rows", self.0.skipped_rows())?;
        facts.set_item("warnings", self.0.warnings())?;
        Ok(facts)
    }

    fn points<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        self.0.cloud().points().to_pyarray(py).into_any()
    }

    fn rows<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        let cloud = self.0.cloud();
        indices(py, (0..cloud.len()).map(|point| cloud.row(point)))
    }

    fn faces<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let faces = self.0.cloud().faces();
        let corners = indices(
            py,
            faces.as_flattened().iter().map(|&corner| corner as usize),
        );
        Ok(corners.reshape([faces.len(), 3])?.into_any())
    }

    /// Each field's name and its numbers; or for text, its codes and their texts.
    fn fields<'py>(&self, py: Python<'py>) -> Vec<FieldParts<'py>> {
        let parts = |field: &Field| {
            let name = field.name().to_owned();
            if let Some(numbers) = field.numbers() {
                return (name, numbers.to_pyarray(py).into_any(), None);
            }
            let labels = field.to_labels();
            (
                name,
                codes(py, &labels).into_any(),
                Some(labels.names().to_vec()),
            )
        };
        self.0.cloud().fields().iter().map(parts).collect()
    }
}

type FieldParts<'py> = (String, Bound<'py, PyAny>, Option<Vec<String>>);

pub(crate) fn indices(
    py: Python<'_>,
    points: impl IntoIterator<Item = usize>,
) -> Bound<'_, PyArray1<i64>> {
    PyArray1::from_iter(py, points.into_iter().map(|point| point as i64))
}

/// Each point's class, or −1.
pub(crate) fn codes<'py>(py: Python<'py>, labels: &Labels) -> Bound<'py, PyArray1<i64>> {
    let code = |class: Option<usize>| class.map_or(-1, |class| class as i64);
    labels.iter().map(code).collect::<Vec<_>>().into_pyarray(py)
}

/// The reverse of [`codes`], where every class from 0 on is used.
pub(crate) fn labels_of(codes: PyReadonlyArray1<'_, i64>) -> Labels {
    let name = |&code: &i64| {
        if code < 0 {
            String::new()
        } else {
            code.to_string()
        }
    };
    Labels::from_names(codes.as_array().iter().map(name))
}
