//! The binary number types that the formats share.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Signed,
    Unsigned,
    Float,
    /// NumPy's dates and durations, where the least number stands for none.
    Time,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Scalar {
    pub(super) kind: Kind,
    /// 1, 2, 4 or 8; or 16 for x86's long double.
    pub(super) size: usize,
    pub(super) big_endian: bool,
}

impl Scalar {
    pub(super) const fn new(kind: Kind, size: usize, big_endian: bool) -> Self {
        Self {
            kind,
            size,
            big_endian,
        }
    }

    pub(super) const fn little_endian(kind: Kind, size: usize) -> Self {
        Self::new(kind, size, false)
    }

    /// The number at the start of `bytes`, which must be long enough.
    #[inline(always)]
    pub(super) fn read(self, bytes: &[u8]) -> f64 {
        let all_bits = self.bits(bytes);
        let bits = all_bits as u64;
        match (self.kind, self.size) {
            (Kind::Unsigned, _) => bits as f64,
            (Kind::Time, _) if bits as i64 == i64::MIN => f64::NAN,
            (Kind::Signed | Kind::Time, size) => {
                // Shifting up and back spreads the sign over the unused bits.
                let unused = 64 - 8 * size;
                ((bits << unused) as i64 >> unused) as f64
            }
            (Kind::Float, 2) => half(bits),
            (Kind::Float, 4) => f64::from(f32::from_bits(bits as u32)),
            (Kind::Float, 8) => f64::from_bits(bits),
            (Kind::Float, _) => extended(bits, (all_bits >> 64) as u16),
        }
    }

    /// This runs for every value of a file, so the usual sizes have arms of their own.
    #[inline(always)]
    fn bits(self, bytes: &[u8]) -> u128 {
        let bytes = &bytes[..self.size];
        let push = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        match (bytes, self.big_endian) {
            (&[byte], _) => u128::from(byte),
            (&[a, b, c, d], false) => u128::from(u32::from_le_bytes([a, b, c, d])),
            (&[a, b, c, d, e, f, g, h], false) => {
                u128::from(u64::from_le_bytes([a, b, c, d, e, f, g, h]))
            }
            (_, false) => bytes.iter().rev().fold(0, push),
            (_, true) => bytes.iter().fold(0, push),
        }
    }
}

/// IEEE's 16-bit format: a sign, 5 bits of exponent and 10 of fraction.
fn half(bits: u64) -> f64 {
    const FRACTION_BITS: i32 = 10;
    const LEADING_ONE: u64 = 1 << FRACTION_BITS;
    const TOP_EXPONENT: i32 = 0x1f;
    const BIAS: i32 = 15;
    let exponent = (bits >> FRACTION_BITS) as i32 & TOP_EXPONENT;
    let fraction = bits % LEADING_ONE;
    let size = match exponent {
        0 => libm::ldexp(fraction as f64, 1 - BIAS - FRACTION_BITS),
        TOP_EXPONENT if fraction == 0 => f64::INFINITY,
        TOP_EXPONENT => f64::NAN,
        _ => libm::ldexp(
            (LEADING_ONE + fraction) as f64,
            exponent - BIAS - FRACTION_BITS,
        ),
    };
    signed(size, bits as u16)
}

/// x86's 80-bit format.
fn extended(mantissa: u64, sign_and_exponent: u16) -> f64 {
    const FRACTION_BITS: i32 = 63;
    const TOP_EXPONENT: i32 = 0x7fff;
    const BIAS: i32 = 16_383;
    let size = match i32::from(sign_and_exponent) & TOP_EXPONENT {
        TOP_EXPONENT => f64::NAN,
        exponent => libm::ldexp(mantissa as f64, exponent - BIAS - FRACTION_BITS),
    };
    signed(size, sign_and_exponent)
}

/// `size` with the sign that leads a float's top 16 bits.
fn signed(size: f64, top_bits: u16) -> f64 {
    if top_bits >> 15 == 1 { -size } else { size }
}

/// The unsigned little-endian number of `size` bytes at `start`, if there are so many.
pub(super) fn whole(bytes: &[u8], start: usize, size: usize) -> Option<u64> {
    let bytes = bytes.get(start..)?.get(..size)?;
    let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    Some(bytes.iter().rfold(0, push))
}
