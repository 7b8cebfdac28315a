//! What the user should know about a result.

use crate::scene::GraphChoice;

/// A warning, and perhaps a graph that would mend it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) remedy: Option<Remedy>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Remedy {
    /// The text of its button.
    pub(crate) label: &'static str,
    pub(crate) graph: GraphChoice,
}

impl From<String> for Notice {
    fn from(text: String) -> Self {
        Self { text, remedy: None }
    }
}
