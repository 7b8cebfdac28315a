//! The points' records, which LAZ has in compressed chunks. Each size that the file states is
//! checked before the decoder allocates by it.

use super::file::LasFile;
use crate::Progress;
use crate::io::read_error::{ReadResult, cut_short, decoded_by, too_few_points};
use crate::io::scalar::whole;
use laz::laszip::{ChunkTable, ChunkTableEntry};
use laz::{LasZipDecompressor, LazItemType, LazVlr};
use std::io::Cursor;

/// The record that says how the points are compressed.
pub(in crate::io) const COMPRESSION: (&str, u16) = (LazVlr::USER_ID, LazVlr::RECORD_ID);
/// Its first number: the oldest files are one stream, and the newest have chunks in layers.
const ONE_STREAM: u64 = 1;
const LAYERED: u64 = 3;
/// Enough for a chunk of the usual size on each of a few threads.
const POINTS_PER_BATCH: u64 = 400_000;
const LARGEST_CHUNK: u64 = 2_000_000;
const PLAIN_POINTS_PER_BATCH: usize = 1 << 16;

type Take<'a> = &'a mut dyn FnMut(&[u8]) -> ReadResult<()>;

impl LasFile<'_> {
    /// Hands `take` all the points' records, uncompressed, some at a time.
    pub(in crate::io) fn each_batch(
        &self,
        progress: &Progress,
        mut take: impl FnMut(&[u8]) -> ReadResult<()>,
    ) -> ReadResult<()> {
        let mut take = |records: &[u8]| {
            take(records)?;
            Ok(progress.advance(records.len() / self.point_size)?)
        };
        if self.is_compressed {
            return self.unpack(1, &mut take);
        }
        let body = &self.bytes[self.points_start..][..self.points as usize * self.point_size];
        body.chunks(PLAIN_POINTS_PER_BATCH * self.point_size)
            .try_for_each(take)
    }

    /// Hands `take` about one in `divisor` of the records, from all over the file; or none, if they
    /// can only be unpacked in order.
    pub(in crate::io) fn some_records(&self, divisor: u64, take: Take<'_>) -> ReadResult<()> {
        if self.is_compressed {
            return self.unpack(divisor, take);
        }
        let body = &self.bytes[self.points_start..][..self.points as usize * self.point_size];
        let records = body.chunks_exact(self.point_size).step_by(divisor as usize);
        take(&Vec::from_iter(records).concat())
    }

    /// Whether the file plainly holds more points than its header declares. Fails if it holds fewer.
    pub(in crate::io) fn holds_more_points(&self) -> ReadResult<bool> {
        if !self.is_compressed {
            return Ok(self.room_for_points() > self.points);
        }
        let (scheme, compressor) = self.compression()?;
        if compressor == Some(ONE_STREAM) {
            return Ok(false);
        }
        let (chunks, has_further_chunks) = self.chunks(&scheme)?;
        // A layered chunk counts its points. Of another, only the greatest number is known.
        let Some((last, earlier)) = chunks.split_last().filter(|_| compressor == Some(LAYERED))
        else {
            return Ok(has_further_chunks);
        };
        let sizes = earlier.iter().map(|chunk| chunk.byte_count as usize);
        let count_at = sizes.fold(
            self.points_start + ChunkTable::OFFSET_SIZE + self.point_size,
            usize::saturating_add,
        );
        let in_last = whole(self.bytes, count_at, 4).unwrap_or(0);
        if in_last < last.point_count {
            return Err(too_few_points(
                self.points,
                self.points - last.point_count + in_last,
            ));
        }
        Ok(has_further_chunks || in_last > last.point_count)
    }

    /// The scheme, and its first number.
    fn compression(&self) -> ReadResult<(LazVlr, Option<u64>)> {
        let settings = self.record(COMPRESSION);
        let settings = settings.ok_or_else(|| cut_short("it does not say how it is compressed"))?;
        let scheme = decoded_by(|| LazVlr::from_buffer(settings))?;
        if scheme.items_size() != self.point_size as u64 {
            return Err(cut_short("it states two sizes for a point"));
        }
        Ok((scheme, whole(settings, 0, 2)))
    }

    /// Of each chunk, the first part of so many as `divisor`.
    fn unpack(&self, divisor: u64, take: Take<'_>) -> ReadResult<()> {
        let (scheme, compressor) = self.compression()?;
        let mut chunks = Vec::new();
        if compressor != Some(ONE_STREAM) {
            (chunks, _) = self.chunks(&scheme)?;
        }
        // The points of a vast chunk may not be there, so no room is made for them all at once.
        if chunks.is_empty() || chunks.iter().any(|chunk| chunk.point_count > LARGEST_CHUNK) {
            return match divisor {
                1 => self.unpack_stream(scheme, take),
                _ => Ok(()),
            };
        }
        for chunk in &mut chunks {
            chunk.point_count = chunk.point_count.div_ceil(divisor);
        }
        let mut rest = &self.bytes[self.points_start..];
        rest = rest.get(ChunkTable::OFFSET_SIZE..).unwrap_or_default();
        let mut batch = Vec::new();
        let mut batch_start = rest;
        let mut records = Vec::new();
        let mut chunks = chunks.into_iter().peekable();
        while let Some(chunk) = chunks.next() {
            let bytes = rest.split_off(..chunk.byte_count as usize);
            let bytes = bytes.ok_or_else(|| cut_short("a chunk of points runs past its end"))?;
            if compressor == Some(LAYERED) && !self.holds_its_layers(bytes, &scheme) {
                return Err(cut_short("a chunk of points is smaller than it says"));
            }
            batch.push(chunk);
            let points: u64 = batch.iter().map(|chunk| chunk.point_count).sum();
            if points >= POINTS_PER_BATCH || chunks.peek().is_none() {
                records.resize(points as usize * self.point_size, 0);
                let packed = &batch_start[..batch_start.len() - rest.len()];
                decoded_by(|| laz::par_decompress(packed, &mut records, &scheme, &batch))?;
                take(&records)?;
                batch.clear();
                batch_start = rest;
            }
        }
        Ok(())
    }

    fn cursor(&self) -> Cursor<&[u8]> {
        let mut cursor = Cursor::new(self.bytes);
        cursor.set_position(self.points_start as u64);
        cursor
    }

    fn unpack_stream(&self, scheme: LazVlr, take: Take<'_>) -> ReadResult<()> {
        let mut decoder = decoded_by(|| LasZipDecompressor::new(self.cursor(), scheme))?;
        let mut records = Vec::new();
        for done in (0..self.points).step_by(POINTS_PER_BATCH as usize) {
            let points = POINTS_PER_BATCH.min(self.points - done);
            records.resize(points as usize * self.point_size, 0);
            decoded_by(|| decoder.decompress_many(&mut records))?;
            take(&records)?;
        }
        Ok(())
    }

    /// Those that hold the declared points, the last one with no more than its share; and whether
    /// further ones hold points.
    fn chunks(&self, scheme: &LazVlr) -> ReadResult<(Vec<ChunkTableEntry>, bool)> {
        let is_later = |&place: &u64| place as i64 > self.points_start as i64;
        // A writer that could not go back puts the table's place at the very end.
        let at_the_end = || whole(self.bytes, self.bytes.len() - ChunkTable::OFFSET_SIZE, 8);
        let place = whole(self.bytes, self.points_start, 8)
            .filter(is_later)
            .or_else(at_the_end);
        let count = place
            .filter(is_later)
            .and_then(|place| whole(self.bytes, place as usize + 4, 4));
        if count.is_none_or(|count| count > (self.bytes.len() / self.point_size) as u64 + 1) {
            return Err(cut_short("the table of its chunks is missing"));
        }
        let table = decoded_by(|| ChunkTable::read_from(self.cursor(), scheme))?;
        let mut left = self.points;
        let mut chunks = Vec::new();
        for mut chunk in table.as_ref().iter().copied() {
            chunk.point_count = chunk.point_count.min(left);
            left -= chunk.point_count;
            if chunk.point_count > 0 {
                chunks.push(chunk);
            }
        }
        if left > 0 {
            return Err(too_few_points(self.points, self.points - left));
        }
        let holds_points = |chunk: &&ChunkTableEntry| {
            chunk.point_count > 0 && chunk.byte_count >= self.point_size as u64
        };
        let has_further_chunks = table.as_ref().iter().filter(holds_points).count() > chunks.len();
        Ok((chunks, has_further_chunks))
    }

    /// A layered chunk starts with one plain point, a count, and the size of each layer.
    fn holds_its_layers(&self, chunk: &[u8], scheme: &LazVlr) -> bool {
        let layers_of = |item: &laz::LazItem| match item.item_type() {
            LazItemType::Point14 => 9,
            LazItemType::RGBNIR14 => 2,
            LazItemType::Byte14(bytes) => usize::from(bytes),
            _ => 1,
        };
        let layers: usize = scheme.items().iter().map(layers_of).sum();
        let size_of_layer = |layer: usize| whole(chunk, self.point_size + 4 * (layer + 1), 4);
        let total: Option<u64> = (0..layers).map(size_of_layer).sum();
        total.is_some_and(|total| total <= chunk.len() as u64)
    }
}
