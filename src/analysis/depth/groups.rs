//! The sets of points that depth is taken within: the whole cloud, or each class.

use crate::cloud::Labels;
use crate::error::ensure;
use crate::graph::{
    Density, DensityOptions, Graph, GraphOptions, GraphRecipe, Metric, Space, build_graph,
};
use crate::words::count;
use crate::{Progress, Result};
use ndarray::{ArrayView2, Axis};
use std::sync::Arc;

const MOST_CLASSES: usize = 1000;

/// Sets of points, each with a graph and a density of its own, for
/// [`depth_within`](super::depth_within).
#[derive(Debug, Clone)]
pub struct Groups {
    /// Of the whole cloud.
    pub(crate) len: usize,
    pub(crate) groups: Vec<Group>,
    /// The least among the graphs whose neighbours are approximate.
    pub(crate) recall: Option<f64>,
}

#[derive(Debug, Clone)]
pub(crate) struct Group {
    pub(crate) name: String,
    /// In increasing order. The graph numbers them by their place here.
    pub(crate) points: Arc<Vec<usize>>,
    pub(crate) graph: Graph,
    /// `None` where it is the same everywhere.
    pub(crate) density: Option<Density>,
    /// Where the graph was built for this class alone.
    pub(crate) built: Option<ClassGraphFacts>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct ClassGraphFacts {
    pub(crate) recipe: GraphRecipe,
    pub(crate) pieces: usize,
    recall: Option<f64>,
}

impl Groups {
    pub(crate) fn whole(graph: &Graph, recall: Option<f64>, density: Option<Density>) -> Self {
        let whole = Group {
            name: String::new(),
            points: Arc::new((0..graph.len()).collect()),
            graph: graph.clone(),
            density,
            built: None,
        };
        Self {
            len: graph.len(),
            groups: vec![whole],
            recall,
        }
    }

    /// Gives each class a graph of its own rows of `points`, so that no path leaves the class.
    ///
    /// # Errors
    /// Unless `classes` has an entry per point and 1 to 1,000 classes; and as [`build_graph`].
    pub fn of_classes(
        points: ArrayView2<'_, f64>,
        classes: &Labels,
        metric: Metric,
        graph: &GraphOptions,
        density: &DensityOptions,
        progress: &Progress,
    ) -> Result<Self> {
        Self::for_each_class(classes, points.nrows(), |name, members| {
            let space = Space::new(points.select(Axis(0), &members), metric, progress)?;
            let built = build_graph(&space, graph, progress)?;
            Ok(Group {
                name,
                points: Arc::new(members),
                density: Some(density.estimate(&built, Some(&space), progress)?),
                built: Some(ClassGraphFacts {
                    recipe: built.recipe,
                    pieces: built.components.count(),
                    recall: built.recall,
                }),
                graph: built.graph,
            })
        })
    }

    /// Gives each class the edges of `graph` among its points, and a density by degree.
    ///
    /// # Errors
    /// Unless `classes` has an entry per point and 1 to 1,000 classes.
    pub fn of_classes_in(graph: &Graph, classes: &Labels) -> Result<Self> {
        Self::for_each_class(classes, graph.len(), |name, members| {
            let part = graph.part(&members);
            Ok(Group {
                name,
                points: Arc::new(members),
                density: Some(Density::from_degree(&part)),
                graph: part,
                built: None,
            })
        })
    }

    fn for_each_class(
        classes: &Labels,
        len: usize,
        make_group: impl Fn(String, Vec<usize>) -> Result<Group>,
    ) -> Result<Self> {
        let names = classes.names();
        ensure!(
            classes.iter().len() == len,
            "{} labels were given for {} points",
            count(classes.iter().len()),
            count(len)
        );
        ensure!(
            names.len() <= MOST_CLASSES,
            "the column has {} different values, too many to be classes; choose another",
            count(names.len())
        );
        let mut groups = Vec::new();
        for (name, members) in names.iter().zip(classes.members()) {
            if !members.is_empty() {
                groups.push(make_group(name.clone(), members)?);
            }
        }
        ensure!(
            !groups.is_empty(),
            "no point has a class; give one to each point whose depth is wanted"
        );
        let recalls = groups.iter().filter_map(|group| group.built?.recall);
        Ok(Self {
            len,
            recall: recalls.reduce(f64::min),
            groups,
        })
    }
}
