//! What a path is asked for.

use crate::export::Keep;
use crate::io::LINE_FORMATS;
use crate::scene::file;
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Open,
    OpenFolder,
    Labels,
    Truth,
    Edges,
    Features,
    SaveScene,
    SaveAndQuit,
    Results(Keep),
    Suspects,
    Measurements,
    /// The lines of the measurements.
    Paths,
    Isolines,
    /// What is left after cropping.
    Points,
    Projection,
    Figure,
    /// Fills in the export dialog's name.
    FigureName,
}

/// How a file to write is named.
pub(crate) struct OutputName {
    /// What is added to the data's name.
    pub(crate) suffix: &'static str,
    /// The first is the usual one.
    pub(crate) extensions: &'static [&'static str],
}

impl OutputName {
    /// With that of `path` first, since on macOS the dialog starts on its first filter.
    pub(crate) fn extensions_for(&self, path: &Path) -> Vec<&'static str> {
        let own = crate::io::extension(path);
        let mut extensions = self.extensions.to_vec();
        extensions.sort_by_key(|&extension| extension != own);
        extensions
    }
}

impl Purpose {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::OpenFolder => "Open a folder of images",
            Self::Labels => "Labels from a file",
            Self::Truth => "True classes from a file",
            Self::Edges => "Edges from a file",
            Self::Features => "Features from a file",
            Self::SaveScene | Self::SaveAndQuit => "Save scene",
            Self::Results(Keep::Results | Keep::Maps) => "Export results",
            Self::Results(Keep::Inliers) => "Export the kept rows",
            Self::Results(Keep::Outliers) => "Export the outliers",
            Self::Suspects => "Export the necks' edges",
            Self::Measurements => "Export measurements",
            Self::Paths => "Export the lines",
            Self::Isolines => "Export the isolines",
            Self::Points => "Export the points",
            Self::Projection => "Export the projection",
            Self::Figure | Self::FigureName => "Export figure",
        }
    }

    /// `None` for a file to read.
    pub(crate) fn output_name(self) -> Option<OutputName> {
        const TABLES: &[&str] = &["csv", "ply", "npy"];
        const FIGURES: &[&str] = &["png", "svg", "pdf", "gif"];
        let (suffix, extensions): (_, &[_]) = match self {
            Self::Open
            | Self::OpenFolder
            | Self::Labels
            | Self::Truth
            | Self::Edges
            | Self::Features => {
                return None;
            }
            Self::SaveScene | Self::SaveAndQuit => ("", &[file::EXTENSION]),
            Self::Results(Keep::Results | Keep::Maps) => ("-results", TABLES),
            Self::Results(Keep::Inliers) => ("-kept", TABLES),
            Self::Results(Keep::Outliers) => ("-outliers", TABLES),
            Self::Measurements => ("-measurements", &["csv"]),
            Self::Paths => ("-lines", LINE_FORMATS),
            Self::Isolines => ("-isolines", LINE_FORMATS),
            Self::Points => ("-points", &["ply", "csv", "laz", "las", "npy"]),
            Self::Projection => ("-projection", TABLES),
            Self::Suspects => ("-necks", &["csv"]),
            Self::Figure | Self::FigureName => ("", FIGURES),
        };
        Some(OutputName { suffix, extensions })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_suggested_extension_is_the_first_filter() {
        let output = Purpose::Points.output_name().unwrap();
        let extensions = output.extensions_for(Path::new("site-points.LAZ"));
        assert_eq!(extensions, ["laz", "ply", "csv", "las", "npy"]);
    }
}
