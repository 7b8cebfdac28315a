//! Points with named fields, and shapes to try things on.

mod autoencoder;
mod faces;
mod features;
mod field;
mod frame;
mod geodesics;
mod gradients;
mod horseshoe;
mod image;
mod kept_features;
mod labels;
mod normals;
mod patches;
pub(crate) mod pca;
mod points;
mod row_names;
mod scaling;
mod shapes;
mod strays;
mod subset;
mod tidy_labels;
mod units;

pub(crate) use faces::{MOST_CORNERS, triangulate};
pub(crate) use features::FeatureRecipe;
pub use features::{Features, Training};
pub use field::Field;
pub(crate) use frame::{Globe, Meaning, degrees_to_metres};
pub use image::ImageShape;
pub use labels::Labels;
pub(crate) use normals::Normals;
pub use points::Cloud;
pub(crate) use points::row_of;
pub(crate) use scaling::Moments;
pub use scaling::Scaling;
pub use shapes::Shape;
pub(crate) use units::{UNITS, metres_in};
