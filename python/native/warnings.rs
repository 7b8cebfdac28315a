//! The library's warnings, with each remedy in Python's keywords.

use peikonal::{Remedy, Warning};

/// The kind's name, and the message.
pub(crate) type Worded = (String, String);

pub(crate) fn worded(warning: &Warning) -> Worded {
    let message = match warning.remedy().and_then(advice) {
        Some(advice) => format!("{warning}; {advice}"),
        None => warning.to_string(),
    };
    (warning.kind().to_string(), message)
}

fn advice(remedy: &Remedy) -> Option<&'static str> {
    Some(match remedy {
        Remedy::KeepRaw => "scale='none' keeps them raw",
        Remedy::Standardise => {
            "scale='standard' evens them out, also where knn, epsilon or lengths keep them raw"
        }
        Remedy::RawFeatures => "compare with features='raw'",
        Remedy::Euclidean => "use metric='euclidean' for those",
        Remedy::UsualAlpha => "set another alpha if you wish",
        Remedy::NoCentring => "centre=False turns that off",
        Remedy::ExactNeighbours => "neighbours='exact' finds all, more slowly",
        Remedy::Connect => "connect=True joins them",
        Remedy::KeepLargestPiece => "peikonal.crop with keep='piece:largest' leaves those out",
        Remedy::MoreNeighbours {
            is_standardised, ..
        } => match is_standardised {
            true => "about 100 are robust (knn=100, kernel='uniform', scale='standard')",
            false => "about 100 are robust (knn=100, kernel='uniform')",
        },
        Remedy::FollowTheSurface => "along_surface=True follows it",
        Remedy::KeepSeams => "keep_seams=True leaves them open",
        Remedy::UseTheFaces => "leave out ignore_faces",
        Remedy::CutNecks(_) => "peikonal.necks lists them, for cut_neck= and real_neck=",
        Remedy::ForgetNecks(_) => "peikonal.necks lists each neck's ends",
        _ => return None,
    })
}
