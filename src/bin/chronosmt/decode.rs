//! Reads files as people save them: compressed, in UTF-16, or with a byte-order mark. Each is known
//! by its first bytes, whatever its name.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// A compressed input may expand to this many GiB.
const MOST_GIBIBYTES: u64 = 4;

pub type Source = Box<dyn Read>;

/// The text of a source, in UTF-8 or Latin-1. No more is read than a whole command has.
pub fn decode(source: impl Read + 'static) -> io::Result<Source> {
    let (start, source) = peek(Box::new(source))?;
    let expand = |format, inner: Source| peek(Box::new(Expanded { format, inner, total: 0 }));
    let (start, source) = match start[..] {
        [0x1F, 0x8B] => expand("gzip", Box::new(flate2::read::MultiGzDecoder::new(source)))?,
        [b'B', b'Z'] => expand("bzip2", Box::new(bzip2::read::MultiBzDecoder::new(source)))?,
        [0xFD, b'7'] => {
            expand("xz", Box::new(lzma_rust2::XzReader::new(BufReader::new(source), true)))?
        }
        [0x28, 0xB5] | [0x50, 0x2A] => {
            expand("zstd", Box::new(Zstd { source: BufReader::new(source), frame: None }))?
        }
        _ => (start, source),
    };
    let mark: &[u8] = match start[..] {
        [0xEF, 0xBB] | [0xFF, 0xFE] | [0xFE, 0xFF] => &[],
        // UTF-16 without its mark: the first character of a problem is ASCII.
        [1..0x80, 0] => &[0xFF, 0xFE],
        [0, 1..0x80] => &[0xFE, 0xFF],
        _ => return Ok(source),
    };
    Ok(Box::new(
        DecodeReaderBytesBuilder::new()
            .utf8_passthru(true)
            .strip_bom(true)
            .build(mark.chain(source)),
    ))
}

/// The first two bytes, and the source from its start.
fn peek(mut source: Source) -> io::Result<(Vec<u8>, Source)> {
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    let again = Cursor::new(start.clone());
    // A terminal reports the end only once, so it must not be read again.
    Ok(if start.len() < 2 {
        (start, Box::new(again))
    } else {
        (start, Box::new(again.chain(source)))
    })
}

/// A decompressor, with a limit, and with errors that name the format.
struct Expanded {
    format: &'static str,
    inner: Source,
    total: u64,
}

impl Read for Expanded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let format = self.format;
        let count = self.inner.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::Interrupted => error,
            _ => io::Error::other(format!("the {format} data is cut off or damaged ({error})")),
        })?;
        self.total += count as u64;
        if self.total > MOST_GIBIBYTES << 30 {
            let message = format!(
                "the {format} data expands to over {MOST_GIBIBYTES} GiB; decompress it first"
            );
            return Err(io::Error::other(message));
        }
        Ok(count)
    }
}

/// All the frames of a file, each checked against its sum. The crate's reader does neither.
struct Zstd {
    source: BufReader<Source>,
    frame: Option<FrameDecoder>,
}

impl Zstd {
    fn next_frame(&mut self) -> io::Result<()> {
        let mut frame = FrameDecoder::new();
        match frame.init(&mut self.source) {
            Ok(()) => self.frame = Some(frame),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                io::copy(&mut self.source.by_ref().take(length.into()), &mut io::sink())?;
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                Some(frame) if frame.can_collect() > 0 => return frame.read(buffer),
                Some(frame) if !frame.is_finished() => {
                    let one_block = BlockDecodingStrategy::UptoBlocks(1);
                    frame.decode_blocks(&mut self.source, one_block).map_err(io::Error::other)?;
                }
                Some(frame) => {
                    if frame
                        .get_checksum_from_data()
                        .is_some_and(|sum| Some(sum) != frame.get_calculated_checksum())
                    {
                        return Err(io::Error::other("wrong checksum"));
                    }
                    self.frame = None;
                }
                None if self.source.fill_buf()?.is_empty() => return Ok(0),
                None => self.next_frame()?,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expansion_has_a_limit() {
        let total = (MOST_GIBIBYTES << 30) - 10;
        let mut endless = Expanded { format: "xz", inner: Box::new(io::repeat(b' ')), total };
        let error = endless.read_to_end(&mut Vec::new()).unwrap_err();
        assert!(error.to_string().contains("expands to over 4 GiB"), "{error}");
    }
}
