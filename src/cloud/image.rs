//! Points that are images.

/// How a row of coordinates forms an image: line by line, with a pixel's channels together.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ImageShape {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// 1 for grey, 3 for red, green and blue.
    pub(crate) channels: usize,
}
