//! The binary number types that PLY, NPY and IDX files share.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Signed,
    Unsigned,
    Float,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Scalar {
    pub(super) kind: Kind,
    /// 1, 2, 4 or 8; or 16 for x86's long double.
    pub(super) size: usize,
    pub(super) big_endian: bool,
}

impl Scalar {
    /// The number at the start of `bytes`, which must be long enough.
    #[inline]
    pub(super) fn read(self, bytes: &[u8]) -> f64 {
        let bytes = &bytes[..self.size];
        let push = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        let wide = match (bytes, self.big_endian) {
            (&[byte], _) => u128::from(byte),
            (&[a, b, c, d], false) => u128::from(u32::from_le_bytes([a, b, c, d])),
            (&[a, b, c, d, e, f, g, h], false) => {
                u128::from(u64::from_le_bytes([a, b, c, d, e, f, g, h]))
            }
            (_, false) => bytes.iter().rev().fold(0, push),
            (_, true) => bytes.iter().fold(0, push),
        };
        let bits = wide as u64;
        match (self.kind, self.size) {
            (Kind::Unsigned, _) => bits as f64,
            (Kind::Signed, size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            (Kind::Float, 2) => half(bits),
            (Kind::Float, 4) => f64::from(f32::from_bits(bits as u32)),
            (Kind::Float, 8) => f64::from_bits(bits),
            (Kind::Float, _) => extended(bits, (wide >> 64) as u16),
        }
    }
}

fn half(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 31) as i32, (bits & 1023) as f64);
    let size = match exponent {
        0 => libm::ldexp(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => libm::ldexp(1024.0 + fraction, exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// x86's 80-bit format.
fn extended(mantissa: u64, sign_and_exponent: u16) -> f64 {
    let exponent = i32::from(sign_and_exponent & 0x7fff);
    let size = if exponent == 0x7fff {
        f64::NAN
    } else {
        libm::ldexp(mantissa as f64, exponent - 16383 - 63)
    };
    if sign_and_exponent >> 15 == 1 {
        -size
    } else {
        size
    }
}
