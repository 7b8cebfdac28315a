//! Every public item of the library, used as a caller would use it.
//!
//! Most functions here are never run: the test is that they compile. Each binding has its type
//! written out, so that a changed type is an error.

#![allow(dead_code, reason = "it is enough that these compile")]

mod additions;
mod analysis;
mod bounds;
mod cloud;
mod graph;
mod io;
mod root;
mod solve;
mod tasks;
