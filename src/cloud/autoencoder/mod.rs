//! Features from a variational autoencoder, as Kingma and Welling describe it.

mod layer;
mod network;
mod training;

pub(super) use training::features;
