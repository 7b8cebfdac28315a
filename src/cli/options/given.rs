//! Laying an option over a scene's own setting.

/// Overwrites `setting` if the option was given.
pub(crate) fn set<T>(setting: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *setting = value;
    }
}

/// As [`set`], for a setting that may itself be absent.
pub(super) fn set_some<T>(setting: &mut Option<T>, given: Option<T>) {
    if given.is_some() {
        *setting = given;
    }
}

/// The names of the options that were given.
pub(super) fn those_given<const N: usize>(options: [(&'static str, bool); N]) -> Vec<&'static str> {
    let given = options.into_iter().filter(|&(_, is_given)| is_given);
    given.map(|(name, _)| name).collect()
}
