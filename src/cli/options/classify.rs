//! The given labels, and the methods that spread them.

use super::given::set;
use crate::cli::values::{self, PriorsOrNone};
use crate::cloud::Labels;
use crate::scene::{Class, Given, MethodName, Priors, Scene, Side};
use clap::Args;

#[derive(Args)]
pub(crate) struct MethodOptions {
    /// One or several; both is the first two [default: p-eikonal for classify, all for trials]
    #[arg(
        long,
        value_name = "METHOD,…",
        value_delimiter = ',',
        value_parser = ["p-eikonal", "dijkstra", "poisson", "both"]
    )]
    method: Vec<String>,
    /// For labels, take each class's mean off its distances [default: yes in a network with hubs]
    #[arg(long, value_name = "ANSWER", value_parser = values::either(["yes", "no"]))]
    pub(crate) centre: Option<bool>,
}

impl MethodOptions {
    /// In the order given, and each once; `None` if none was.
    pub(crate) fn list(&self) -> Option<Vec<MethodName>> {
        let mut methods = Vec::new();
        for word in &self.method {
            for method in MethodName::ALL {
                if names_method(word, method) && !methods.contains(&method) {
                    methods.push(method);
                }
            }
        }
        (!methods.is_empty()).then_some(methods)
    }
}

fn names_method(word: &str, method: MethodName) -> bool {
    match word {
        "both" => method != MethodName::Poisson,
        _ => method.title().eq_ignore_ascii_case(word),
    }
}

#[derive(Args)]
#[command(next_help_heading = "Labels")]
pub(crate) struct ClassifyOptions {
    /// The given labels: a column's name or number, or a file
    #[arg(long, value_name = "COLUMN|FILE")]
    pub(crate) labels: Option<String>,
    /// What means no label, beside an empty cell [default: -1, unknown, ? and their like]
    #[arg(long, value_name = "A,B,…|none", value_delimiter = ',')]
    unlabelled: Option<Vec<String>>,
    /// Or draw this many at random from each true class
    #[arg(long, value_name = "N", value_parser = values::counting, conflicts_with = "labels")]
    per_class: Option<usize>,
    /// The share of points that each class should get, in the classes' sorted order [default: none]
    #[arg(long, value_name = "none|equal|truth|0.3,0.7", value_parser = values::priors)]
    priors: Option<PriorsOrNone>,
}

impl ClassifyOptions {
    pub(crate) fn gives_labels(&self) -> bool {
        self.labels.is_some() || self.per_class.is_some()
    }

    /// The first method gives the `label` column, and is the last pane.
    pub(crate) fn apply(&self, methods: &MethodOptions, scene: &mut Scene) {
        let classify = &mut scene.classify;
        set(&mut classify.centred, methods.centre);
        set(&mut classify.given, self.per_class.map(Given::Drawn));
        if let Some(marks) = &self.unlabelled {
            // Beside others, or with a capital, "none" is a label like any other.
            classify.unlabelled = Some(if marks == &["none"] {
                Vec::new()
            } else {
                marks.clone()
            });
        }
        if let Some(methods) = methods.list() {
            let panes = methods.into_iter().rev();
            classify.sides = panes.map(Side::without_priors).collect();
        }
        if let Some(priors) = &self.priors {
            for side in &mut classify.sides {
                side.priors = priors.is_some();
            }
            set(&mut classify.priors, priors.clone());
            if let (Some(Priors::Typed(sorted)), Given::Clicked(classes), None) =
                (priors, &classify.given, &self.labels)
            {
                classify.priors = Priors::Typed(in_order_of(classes, sorted));
            }
        }
    }
}

/// A scene lists its clicked classes as they were made, and typed priors go by their sorted names.
fn in_order_of(classes: &[Class], sorted: &[f64]) -> Vec<f64> {
    let labelled = classes.iter().filter(|class| !class.rows.is_empty());
    let names = Labels::from_names(labelled.map(|class| &class.name));
    if names.names().len() != sorted.len() {
        return sorted.to_vec();
    }
    names.iter().flatten().map(|place| sorted[place]).collect()
}
