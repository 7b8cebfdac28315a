//! What the user should know about a result.

use crate::scene::GraphChoice;

/// A warning, and perhaps a graph that would mend it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) concern: Concern,
    pub(crate) remedy: Option<Remedy>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Remedy {
    /// The text of its button.
    pub(crate) label: &'static str,
    /// The same for a command, by its options.
    pub(crate) advice: &'static str,
    pub(crate) graph: GraphChoice,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Concern {
    General,
    /// The numbers may be wrong.
    Doubt,
    /// They would be, if there were wrong edges.
    Sparseness,
}

impl From<String> for Notice {
    fn from(text: String) -> Self {
        Self {
            text,
            concern: Concern::General,
            remedy: None,
        }
    }
}
