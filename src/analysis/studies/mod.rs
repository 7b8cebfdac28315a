//! The measurements that test the paper's theory.

pub(crate) mod convergence;
mod robustness;
pub(crate) mod sweeps;
