//! The colour that a class has until the user gives it another.

/// Tableau's twenty, the ten strong ones first, with its greys replaced since grey means unreached.
const COLOURS: [u32; 20] = [
    0x1f77b4, 0xff7f0e, 0x2ca02c, 0xd62728, 0x9467bd, 0x8c564b, 0xe377c2, 0x1b2f78, 0xbcbd22,
    0x17becf, 0xaec7e8, 0xffbb78, 0x98df8a, 0xff9896, 0xc5b0d5, 0x00605a, 0x8e0f6b, 0xffe119,
    0x636b12, 0x7fffd4,
];
/// As a share of a turn. Steps of it never return to a hue.
const GOLDEN_ANGLE: f64 = 0.381_966;

pub(crate) fn class_colour(class: usize) -> [u8; 3] {
    if let Some(colour) = COLOURS.get(class) {
        let [_, red, green, blue] = colour.to_be_bytes();
        return [red, green, blue];
    }
    let hue = (class as f64 * GOLDEN_ANGLE).fract();
    colorous::SINEBOW.eval_continuous(hue).as_array()
}
