//! Giving points a class, or taking it away.

use crate::app::tabs::spec::{Click, Lasso};
use crate::evaluate::{Classification, Results};
use crate::scene::{Class, Given, Scene};
use crate::view::Outcome;
use std::collections::HashSet;

/// The classes as the user would edit them, whether their points were clicked, drawn or read.
pub(super) fn editable_classes(given: &Given, found: &Classification) -> Vec<Class> {
    match given {
        Given::Clicked(classes) => classes.clone(),
        Given::Drawn(_) | Given::From(_) => found.chosen.classes.clone(),
    }
}

/// Gives `rows` this class, or none. Labels that were drawn or read become the user's own first.
pub(super) fn set_class(
    scene: &mut Scene,
    found: &Classification,
    rows: &[usize],
    class: Option<usize>,
) {
    let mut classes = editable_classes(&scene.classify.given, found);
    let relabelled: HashSet<&usize> = rows.iter().collect();
    for class in &mut classes {
        class.rows.retain(|row| !relabelled.contains(row));
    }
    if let Some(class) = class.and_then(|place| classes.get_mut(place)) {
        class.rows.extend(rows);
    }
    scene.classify.given = Given::Clicked(classes);
}

pub(super) fn on_click(scene: &mut Scene, outcome: &Outcome, click: &Click<'_>) {
    let Results::Classify(found) = &outcome.results else {
        return;
    };
    if click.is_shifted {
        let labelled = found.chosen.classes.iter().flat_map(|class| &class.rows);
        let near: Vec<usize> = labelled
            .copied()
            .filter(|&row| (click.is_near)(row))
            .collect();
        set_class(scene, found, &near, None);
    } else {
        set_class(scene, found, &[click.row], Some(click.active_class));
    }
}

pub(super) fn on_lasso(scene: &mut Scene, outcome: &Outcome, lasso: Lasso) {
    let Results::Classify(found) = &outcome.results else {
        return;
    };
    let class = (!lasso.is_shifted).then_some(lasso.active_class);
    set_class(scene, found, &lasso.rows, class);
}
