//! The tabs. Each describes itself in a [`TabSpec`], and the rest of the window asks that rather
//! than which tab is open. To add a tab, write its file, list it in [`ALL`], and give it a key in
//! `bindings`.

mod classify;
mod compare;
mod depth;
mod measure;
mod outliers;
mod point_value;
mod spec;
mod studies;

pub(crate) use point_value::{PointValue, amount};
pub(crate) use spec::{Click, EditTool, Lasso, TabSpec};

use crate::scene::Tab;

/// From left to right.
pub(crate) const ALL: &[TabSpec] = &[
    compare::TAB,
    depth::TAB,
    classify::TAB,
    studies::TAB,
    outliers::TAB,
    measure::TAB,
];

pub(crate) fn spec(tab: Tab) -> &'static TabSpec {
    let listed = ALL.iter().find(|spec| spec.tab == tab);
    listed.expect("every tab is listed in ALL")
}
