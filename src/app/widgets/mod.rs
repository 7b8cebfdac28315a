//! Labelled rows of controls, which keep the panels aligned and every control named and explained.
//! Each control returns whether the user changed its value.

mod buttons;
mod choices;
mod layout;
mod numbers;
mod text;

pub(crate) use buttons::{cross, dialog_buttons, primary_button, toggle, wide_button};
pub(crate) use choices::{check, choice, column_list, list, segmented, segments};
pub(crate) use layout::{cell, fold, folded, note, pack_rows, row};
pub(crate) use numbers::{
    Dial, log_slider, number, numbers, scrubber, slider, slider_row, typed_text,
};
pub(crate) use text::{dialog_title, paragraph, quiet_text, section, sentence, text_field};
