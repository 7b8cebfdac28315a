//! `exp` and `ln` for hot loops.
//!
//! They have no branches or calls, so loops over them vectorise. They use no fused multiply-add,
//! so every instruction set gives the same bits.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// The layout of an `f64`.
const MANTISSA_BITS: u32 = 52;
const MANTISSA_MASK: u64 = (1 << MANTISSA_BITS) - 1;
const EXPONENT_BIAS: u64 = 1023;

/// ln 2 in two parts, the first with trailing zeros so that whole multiples of it are exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3fe6_2e42_fee0_0000);
const LN_2_LOW: f64 = f64::from_bits(0x3dea_39ef_3579_3c76);
/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = 1.5 * (1u64 << MANTISSA_BITS) as f64;

/// Between these, `e^x` is a normal number.
const LEAST_POWER: f64 = -708.0;
const GREATEST_POWER: f64 = 709.0;

/// `e^x` to a few units in the last place. It is 0 below −708 and saturates above 709.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    let bounded = if x < GREATEST_POWER {
        x
    } else {
        GREATEST_POWER
    };

    // Splits e^x into 2^whole · e^r, with r within ½·ln 2 of 0.
    let shifted = bounded * LOG2_E + ROUNDER;
    let whole = shifted - ROUNDER;
    let r = (bounded - whole * LN_2_HIGH) - whole * LN_2_LOW;
    let power_of_two =
        f64::from_bits(shifted.to_bits().wrapping_add(EXPONENT_BIAS) << MANTISSA_BITS);

    // The series Σ rⁿ/n! up to n = 12, in three groups that do not wait for each other.
    let r2 = r * r;
    let r4 = r2 * r2;
    let low = (1.0 + r) + r2 * (1.0 / 2.0 + r * (1.0 / 6.0));
    let middle = (1.0 / 24.0 + r * (1.0 / 120.0)) + r2 * (1.0 / 720.0 + r * (1.0 / 5040.0));
    let high = (1.0 / 40320.0 + r * (1.0 / 362_880.0))
        + r2 * (1.0 / 3_628_800.0 + r * (1.0 / 39_916_800.0))
        + r4 * (1.0 / 479_001_600.0);

    let value = (low + r4 * (middle + r4 * high)) * power_of_two;
    if x < LEAST_POWER { 0.0 } else { value }
}

/// The natural logarithm of a positive, normal `x`. Zero gives about −709.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    // Splits x into 2^exponent · mantissa, with the mantissa between √½ and √2.
    let root_half = FRAC_1_SQRT_2.to_bits();
    let bits = x.to_bits().wrapping_add(1f64.to_bits() - root_half);
    let exponent = f64::from_bits(ROUNDER.to_bits() | (bits >> MANTISSA_BITS))
        - (ROUNDER + EXPONENT_BIAS as f64);
    let mantissa = f64::from_bits((bits & MANTISSA_MASK) + root_half);

    // The series ln(mantissa) = 2·Σ sⁿ/n over odd n up to 19, in three groups as for `exp`.
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let z = s * s;
    let z2 = z * z;
    let z4 = z2 * z2;
    let low = (2.0 + z * (2.0 / 3.0)) + z2 * (2.0 / 5.0 + z * (2.0 / 7.0));
    let middle = (2.0 / 9.0 + z * (2.0 / 11.0)) + z2 * (2.0 / 13.0 + z * (2.0 / 15.0));
    let high = 2.0 / 17.0 + z * (2.0 / 19.0);

    exponent * LN_2_HIGH + (exponent * LN_2_LOW + s * (low + z4 * (middle + z4 * high)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_and_ln_match_the_standard_library() {
        for step in -7000..7000 {
            let x = f64::from(step) * 0.1003;
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-15, "exp({x})");
            assert!(
                (ln(x.exp()) - x.exp().ln()).abs() <= 1e-15 * x.abs(),
                "ln(e^{x})"
            );
        }
        assert_eq!(
            [exp(0.0), exp(f64::NEG_INFINITY), exp(-1e300), ln(1.0)],
            [1.0, 0.0, 0.0, 0.0]
        );
    }
}
