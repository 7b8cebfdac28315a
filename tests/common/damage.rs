//! Damaging files at random, for the fuzz tests inside and outside the library.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

const LEAST_CASES: usize = 1500;

/// What means something to a parser.
const TOKENS: [&[u8]; 36] = [
    b"\n",
    b"\r",
    b"\r\n",
    b",",
    b";",
    b"\t",
    b" ",
    b"\"",
    b"#",
    b"//",
    b"%",
    b"0",
    b"1",
    b"-1",
    b".",
    b"e9",
    b"nan",
    b"inf",
    b"65536",
    b"4294967296",
    b"18446744073709551615",
    b"1e308",
    b"\0",
    b"\xff\xff\xff\xff",
    b"\xef\xbb\xbf",
    "é".as_bytes(),
    "\u{a0}".as_bytes(),
    b"x",
    b"sep=",
    b"list ",
    b"element a 0\n",
    b"property double y\n",
    b"(",
    b"[",
    b"()",
    b"'<U3'",
];

/// What to put in place of some bytes: a byte, nothing, a piece of a seed, a digit or a token.
fn replacement(seeds: &[Vec<u8>], random: &mut Pcg64) -> Vec<u8> {
    let other = seeds.choose(random).unwrap();
    match random.random_range(0..6) {
        0 => vec![random.random()],
        1 => Vec::new(),
        2 => {
            let rest = &other[random.random_range(0..other.len())..];
            let len: usize = random.random_range(1..80);
            rest[..len.min(rest.len())].to_vec()
        }
        3 => vec![b'0' + random.random_range(0..10)],
        _ => TOKENS.choose(random).unwrap().to_vec(),
    }
}

/// One of the seeds, changed in 1, 2, 4 or 8 places.
pub fn damaged(seeds: &[Vec<u8>], random: &mut Pcg64) -> Vec<u8> {
    let mut bytes = seeds.choose(random).unwrap().clone();
    for _ in 0..1 << random.random_range(0..4) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + [0, 1, 1, 2, 8, 60].choose(random).unwrap()).min(bytes.len());
        let mut new = replacement(seeds, random);
        // Binary formats survive an overwrite more often than a shift.
        if random.random() {
            new.resize(end - start, b' ');
        }
        bytes.splice(start..end, new);
    }
    bytes
}

/// `is_read` says whether a file was read or refused; both must happen, and no panic.
pub fn run(
    extensions: &[&str],
    is_read: impl Fn(&[u8], &str) -> bool,
    mut next: impl FnMut(&mut Pcg64) -> Vec<u8>,
) {
    let seconds: f64 = match std::env::var("PEIKONAL_FUZZ_SECONDS") {
        Ok(seconds) => seconds.parse().unwrap(),
        Err(_) => 0.0,
    };
    let mut random = Pcg64::seed_from_u64(1);
    let started = Instant::now();
    let mut refused = 0;
    let mut read = 0;
    while refused + read < LEAST_CASES || started.elapsed().as_secs_f64() < seconds {
        let bytes = next(&mut random);
        let extension = *extensions.choose(&mut random).unwrap();
        match catch_unwind(AssertUnwindSafe(|| is_read(&bytes, extension))) {
            Ok(true) => read += 1,
            Ok(false) => refused += 1,
            Err(_) => panic!("on .{extension}: b\"{}\"", bytes.escape_ascii()),
        }
    }
    println!("{refused} refused, {read} read");
    assert!(
        refused > 15 && read > 15,
        "the damage should reach both outcomes"
    );
}
