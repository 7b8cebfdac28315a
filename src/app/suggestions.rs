//! The names and folders that the window offers, from what the user chose before.

use super::purpose::Purpose;
use std::path::{Path, PathBuf};

pub(crate) struct Suggestions {
    reading_folder: Option<PathBuf>,
    pub(crate) export_folder: Option<PathBuf>,
    /// The latest for each purpose.
    exports: Vec<Export>,
}

struct Export {
    purpose: Purpose,
    data_title: String,
    path: PathBuf,
}

impl Suggestions {
    pub(crate) fn new(export_folder: Option<&Path>) -> Self {
        Self {
            reading_folder: None,
            export_folder: export_folder
                .filter(|folder| folder.is_dir())
                .map(Path::to_owned),
            exports: Vec::new(),
        }
    }

    /// Where the system's dialog starts.
    pub(crate) fn folder(&self, purpose: Purpose) -> PathBuf {
        let last = match purpose.output_name() {
            Some(_) => &self.export_folder,
            None => &self.reading_folder,
        };
        last.clone()
            .unwrap_or_else(|| std::env::current_dir().unwrap_or_default())
    }

    /// Empty for a file to read. The last name is offered again for the same data; other data gets
    /// its own, in the last format.
    pub(crate) fn path(&self, purpose: Purpose, data_title: &str) -> PathBuf {
        let Some(output) = purpose.output_name() else {
            return PathBuf::new();
        };
        let purpose = if purpose == Purpose::FigureName {
            Purpose::Figure
        } else {
            purpose
        };
        let last = self.exports.iter().find(|export| export.purpose == purpose);
        let own_extension = crate::io::extension(Path::new(data_title));
        let extension = match last {
            Some(last) if last.data_title == data_title => return last.path.clone(),
            Some(last) => crate::io::extension(&last.path),
            None if purpose == Purpose::Points && own_extension.starts_with("la") => own_extension,
            None => output.extensions[0].to_owned(),
        };
        let stem = data_title.split('.').next().unwrap_or_default();
        let stem = stem.to_lowercase().replace(' ', "-");
        let name = format!("{stem}{}.{extension}", output.suffix);
        self.export_folder.clone().unwrap_or_default().join(name)
    }

    pub(crate) fn remember(&mut self, purpose: Purpose, data_title: &str, path: &Path) {
        let whole_path = std::path::absolute(path).unwrap_or_default();
        let Some(folder) = whole_path.parent().filter(|folder| folder.is_dir()) else {
            return;
        };
        if purpose.output_name().is_none() {
            self.reading_folder = Some(folder.to_owned());
            return;
        }
        self.export_folder = Some(folder.to_owned());
        self.exports.retain(|export| export.purpose != purpose);
        self.exports.push(Export {
            purpose,
            data_title: data_title.to_owned(),
            path: path.to_owned(),
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exports_go_where_the_last_one_went_and_not_to_the_data() {
        let [data, figures] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let mut suggestions = Suggestions::new(None);
        suggestions.remember(Purpose::Open, "Swiss roll", &data.path().join("Scan.ply"));
        assert_eq!(
            suggestions.path(Purpose::Figure, "Scan.ply"),
            Path::new("scan.png")
        );

        let chosen = figures.path().join("figure-2.pdf");
        suggestions.remember(Purpose::Figure, "Scan.ply", &chosen);
        assert_eq!(suggestions.path(Purpose::FigureName, "Scan.ply"), chosen);
        assert_eq!(
            suggestions.path(Purpose::Figure, "Helix"),
            figures.path().join("helix.pdf")
        );
        assert_eq!(suggestions.folder(Purpose::SaveScene), figures.path());
        assert_eq!(suggestions.folder(Purpose::Open), data.path());
    }
}
