//! Noticing that a file has changed.

/// Enough to notice that a file has changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Fingerprint {
    bytes: u64,
    crc32: u32,
}

impl Fingerprint {
    pub(super) fn of(bytes: &[u8]) -> Self {
        Self::default().and(bytes)
    }

    /// The fingerprint of what came before, followed by `bytes`.
    pub(crate) fn and(self, bytes: &[u8]) -> Self {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.crc32);
        hasher.update(bytes);
        Self {
            bytes: self.bytes + bytes.len() as u64,
            crc32: hasher.finalize(),
        }
    }
}
