//! Morton's curve, along which near cells of a grid mostly stay near.

pub(crate) const BITS_PER_AXIS: u32 = 21;

/// A cell's place along the curve: the bits of its coordinates, interleaved, the first lowest.
pub(crate) fn z_order(cell: [u64; 3]) -> u64 {
    let [x, y, z] = cell.map(spread_bits);
    x | y << 1 | z << 2
}

/// Puts two zeros after each of the lowest 21 bits.
fn spread_bits(mut bits: u64) -> u64 {
    const STEPS: [(u32, u64); 5] = [
        (32, 0x001f_0000_0000_ffff),
        (16, 0x001f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    for (shift, mask) in STEPS {
        bits = (bits | bits << shift) & mask;
    }
    bits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_are_interleaved() {
        let cell = [0x1f_ffff, 0x12_3456, 0x0a_bcde];
        let order = z_order(cell);
        for bit in 0..BITS_PER_AXIS {
            for (axis, coordinate) in (0..).zip(cell) {
                assert_eq!((order >> (3 * bit + axis)) & 1, (coordinate >> bit) & 1);
            }
        }
    }
}
