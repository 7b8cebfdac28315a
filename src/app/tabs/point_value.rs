//! A line of what is known about a point.

use crate::words::significant;

pub(crate) struct PointValue {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl PointValue {
    pub(crate) fn new(name: impl Into<String>, text: String) -> Self {
        let name = name.into();
        Self { name, text }
    }
}

pub(crate) fn amount(value: f64) -> String {
    if value.is_nan() {
        "none".to_owned()
    } else if value.is_infinite() {
        "unreachable".to_owned()
    } else {
        significant(value, 5)
    }
}
