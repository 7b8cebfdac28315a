//! What the distances are for: lengths, necks, depth, outliers and labels.

mod along_edges;
mod depth;
pub(crate) mod embedding;
mod labels;
mod lengths;
mod maps;
mod measures;
mod necks;
mod outliers;
pub(crate) mod selecting;
mod sources;
pub(crate) mod studies;

pub use depth::{Candidates, Depth, GroupDepth, GroupedDepth, Groups, depth, depth_within};
pub(crate) use depth::{
    DepthSearch, FEW_ENOUGH_TO_TRY_ALL, FEWEST_FOR_SEARCH, Leader, USUAL_SHARE,
    check_outlier_share, share_to_try_among_hubs,
};
pub use labels::{
    Classifier, Clusterability, Confusion, Prediction, Scores, TrialResult, Verdict, draw_labels,
    trials,
};
pub(crate) use labels::{
    LabelVote, can_be_compared, check_class_count, equal_shares, missed_priors_warning,
    normalised_priors, true_shares, unreached_warning, usual_label_cost,
};
pub(crate) use lengths::{
    DistanceField, Extent, Leg, LengthSolver, Located, Measure, Starts, coarseness_doubt,
    disagreement_doubt, exact_lengths, locate, mean_error, nearest_point,
};
pub use lengths::{intrinsic_dimension, lengths};
pub(crate) use maps::{FlatMap, Landmarks, MapInterpolator};
pub use measures::{GirthPlane, RouteLeg};
pub(crate) use measures::{Patch, Section, Station, Tiling, along, isolines};
pub(crate) use necks::{
    DecidedGraph, NeckSurvey, SurveyQuestion, WIDEST_NECK, search_necks, suspects_of,
    unmatched_warning,
};
pub use necks::{Neck, NeckDecision, NeckOptions, Suspect, suspect_edges};
pub use outliers::{Cut, Outliers, Reason};
pub(crate) use outliers::{OutlierJudge, Scoring, reasons_in_words};
pub use sources::{neighbour_ball, radius_ball, rim};
pub(crate) use sources::{one_end, rim_of_shape};
