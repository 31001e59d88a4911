//! Decompression and text encodings.

use std::io::{self, Cursor, ErrorKind, Read};

use either::Either;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

const GZIP: &[u8] = b"\x1f\x8b";
const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// The first bytes of archives that are not unpacked.
const ARCHIVES: [(&[u8], &str); 4] = [
    (b"BZh91AY&SY", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"PK\x03\x04", "zip, as spreadsheets are"),
];

/// Unpacks gzip, turns UTF-16 into UTF-8, and drops a byte-order mark. Other bytes pass as they
/// are, since all syntax is ASCII and labels may be in any code page.
pub fn decode(mut input: impl Read) -> io::Result<impl Read> {
    let start = start_of(&mut input)?;
    let is_gzip = start == GZIP;
    let whole = Cursor::new(start).chain(input);
    let mut input = match is_gzip {
        true => Either::Left(Gzip(MultiGzDecoder::new(whole))),
        false => Either::Right(whole),
    };

    let mut start = start_of(&mut input)?;
    if start == UTF8_MARK[..2] {
        input.by_ref().take(1).read_to_end(&mut start)?;
    }
    let encoding = match start[..] {
        [0xff, 0xfe] | [1..=255, 0] => Some(UTF_16LE),
        [0xfe, 0xff] | [0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    if start == UTF8_MARK {
        start.clear();
    }
    let whole = Cursor::new(start).chain(input);
    Ok(match encoding {
        Some(_) => Either::Left(
            DecodeReaderBytesBuilder::new().encoding(encoding).strip_bom(true).build(whole),
        ),
        None => Either::Right(whole),
    })
}

/// Two bytes, which even the shortest typed line has.
fn start_of(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(2).read_to_end(&mut start)?;
    Ok(start)
}

/// The kind of archive that starts like `text`, if it is one that [`decode`] leaves packed.
pub fn archive(text: &[u8]) -> Option<&'static str> {
    ARCHIVES.iter().find(|(start, _)| text.starts_with(start)).map(|&(_, name)| name)
}

/// A gzip decoder whose errors mention gzip.
struct Gzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            kind @ (ErrorKind::UnexpectedEof | ErrorKind::InvalidInput) => {
                io::Error::new(kind, format!("the gzip stream is cut short or damaged: {error}"))
            }
            _ => error,
        })
    }
}
