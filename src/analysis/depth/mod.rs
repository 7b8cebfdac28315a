//! The median of a cloud or a class, and how deep each point lies.

mod by_group;
mod groups;
mod median;
mod median_search;

pub(crate) use by_group::{DepthSearch, Leader, check_outlier_share, share_to_try_among_hubs};
pub use by_group::{GroupDepth, GroupedDepth, depth_within};
pub use groups::Groups;
pub use median::{Candidates, Depth, depth};
pub(crate) use median::{FEW_ENOUGH_TO_TRY_ALL, FEWEST_FOR_SEARCH, USUAL_SHARE};
