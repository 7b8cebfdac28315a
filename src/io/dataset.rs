//! What reading a file gives.

use super::fingerprint::Fingerprint;
use super::links::Links;
use super::options::ReadOptions;
use super::table::Preview;
use crate::cloud::{Cloud, Field};
use crate::graph::{Graph, Kernel};
use crate::{Progress, Result};
use ndarray::ArcArray2;

/// What a file held.
#[derive(Debug, Clone)]
pub struct Dataset {
    pub(crate) cloud: Cloud,
    pub(crate) warnings: Vec<String>,
    pub(crate) skipped_rows: usize,
    /// By cropping or thinning.
    pub(crate) removed_rows: usize,
    /// The numbers of a network that no edge uses, and that are no points.
    pub(crate) unused_rows: usize,
    /// Such numbers that are points all the same, so that every number is an index.
    pub(crate) idle_points: usize,
    /// The field that most likely holds classes.
    pub(crate) label_column: Option<String>,
    pub(crate) links: Option<Links>,
    pub(crate) preview: Preview,
    pub(crate) fingerprint: Fingerprint,
    /// How a table was taken, whether that was guessed or asked for. A scene stores it.
    pub(crate) decided: ReadOptions,
}

impl Dataset {
    /// The points. A graph file without positions gives points with no coordinates.
    pub fn cloud(&self) -> &Cloud {
        &self.cloud
    }

    /// What was odd or had to be guessed, one sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many data rows had no usable coordinates.
    pub fn skipped_rows(&self) -> usize {
        self.skipped_rows
    }

    /// The field that most likely holds classes, which the commands take for the true ones.
    pub fn classes(&self) -> Option<&Field> {
        self.cloud.field(self.label_column.as_deref()?)
    }

    /// The field that names the rows, or a network's nodes.
    pub fn row_names(&self) -> Option<&Field> {
        self.cloud.name_field()
    }

    /// The graph, if the file held edges or stored neighbours.
    ///
    /// # Errors
    /// If the edges do not fit the points, or on cancelling.
    pub fn graph(&self, progress: &Progress) -> Result<Option<Graph>> {
        let Some(links) = &self.links else {
            return Ok(None);
        };
        let rows = self.row_count();
        let (graph, _) = links.graph(&self.cloud, rows, None, Kernel::Gaussian, progress)?;
        Ok(Some(graph))
    }

    pub(crate) fn row_count(&self) -> usize {
        self.cloud.len() + self.skipped_rows + self.removed_rows + self.unused_rows
    }

    /// Whether a line for every node number, used or not, would cost little.
    pub(crate) fn has_few_unused_rows(&self) -> bool {
        const ALWAYS_FEW: usize = 100_000;
        self.unused_rows <= ALWAYS_FEW.max(self.cloud.len() + self.removed_rows)
    }

    /// The same file, with only this part of its cloud.
    pub(crate) fn with_part(&self, cloud: Cloud) -> Self {
        Self {
            removed_rows: self.removed_rows + self.cloud.len() - cloud.len(),
            cloud,
            warnings: self.warnings.clone(),
            skipped_rows: self.skipped_rows,
            unused_rows: self.unused_rows,
            idle_points: 0,
            label_column: self.label_column.clone(),
            links: self.links.clone(),
            preview: self.preview.clone(),
            fingerprint: self.fingerprint,
            decided: self.decided.clone(),
        }
    }

    pub(crate) fn of_cloud(cloud: Cloud) -> Self {
        Self {
            label_column: cloud.fields.first().map(|field| field.name.clone()),
            preview: Preview::default(),
            cloud,
            warnings: Vec::new(),
            skipped_rows: 0,
            removed_rows: 0,
            unused_rows: 0,
            idle_points: 0,
            links: None,
            fingerprint: Fingerprint::default(),
            decided: ReadOptions::default(),
        }
    }

    /// The points of a graph that gives no positions.
    pub(crate) fn without_coordinates(len: usize) -> Self {
        Self::of_cloud(Cloud {
            points: ArcArray2::zeros((len, 0)),
            coordinate_names: Vec::new(),
            rows: None,
            fields: Vec::new(),
            names: None,
            colours: None,
            faces: Default::default(),
            image: None,
            attached: None,
            frame: Default::default(),
        })
    }
}
