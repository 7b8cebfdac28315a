//! Calls that compile only for types with the traits that they ask for.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// The traits that a new private field can take away unnoticed.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// Any sequence at all: neither `Clone` nor `Send`, and of unknown length.
pub type Sequence<T> = Box<dyn Iterator<Item = T>>;

pub fn has_auto_traits<T: AutoTraits>() {}

pub fn is_data<T: Debug + Clone + AutoTraits + 'static>() {}

pub fn is_comparable_data<T: Debug + Clone + PartialEq + AutoTraits + 'static>() {}

pub fn is_value<T: Debug + Copy + PartialEq + AutoTraits + 'static>() {}

pub fn is_stored<T: Debug + Copy + PartialEq + Serialize + DeserializeOwned + AutoTraits>() {}

pub fn is_debug<T: Debug>() {}

pub fn is_default<T: Default>() {}

pub fn is_eq<T: Eq>() {}

pub fn yields<T>(_: impl Iterator<Item = T> + Send + Sync) {}

pub fn yields_with_len<T>(_: impl ExactSizeIterator<Item = T> + Send + Sync) {}

/// A variant that callers store is written, and read back, under this name.
pub fn assert_stored_as<T>(variant: T, name: &str)
where
    T: Debug + Copy + Eq + Serialize + DeserializeOwned + AutoTraits + 'static,
{
    assert_eq!(serde_json::to_value(variant).unwrap(), name);
    assert_eq!(serde_json::from_value::<T>(name.into()).unwrap(), variant);
}
