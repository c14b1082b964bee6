//! One file of a checkpoint, and values as bytes. The only user of bincode.
//!
//! It is `spatfall`, the format's version in four bytes, the content, and a SHA-256. That frame is the
//! same in every version. The hash also covers a label that is not stored, so that a sound file
//! from another run, or under another name, fails it too.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;

use bincode::config;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

/// The version that is written. Every earlier one must stay readable.
pub const FORMAT: u32 = 1;
/// The ending of a file until it is whole.
pub const UNFINISHED: &str = "part";

const MAGIC: &[u8; 8] = b"spatfall";
const HEAD_BYTES: u64 = 12;
const HASH_BYTES: u64 = 32;

/// Why a file cannot be used.
#[derive(Debug)]
pub enum Fault {
    Unreadable(io::Error),
    Damaged,
    Newer(u32),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

/// Passes bytes on, and hashes them.
struct Hashing<W>(W, Sha256);

impl<W: Write> Write for Hashing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&count| self.1.update(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Replaces a file at one stroke, or else leaves it as it was.
pub fn write(path: &Path, label: &str, content: &impl Serialize) -> io::Result<()> {
    let unfinished = path.with_extension(UNFINISHED);
    let fill = |file: File| {
        let mut writer = BufWriter::with_capacity(1 << 16, Hashing(file, Sha256::new_with_prefix(label)));
        writer.write_all(MAGIC)?;
        writer.write_all(&FORMAT.to_le_bytes())?;
        bincode::serde::encode_into_std_write(content, &mut writer, config::standard()).map_err(|error| {
            match error {
                bincode::error::EncodeError::Io { inner, .. } => inner,
                other => io::Error::other(other),
            }
        })?;
        let Hashing(mut file, hash) = writer.into_inner()?;
        file.write_all(&hash.finalize())?;
        file.sync_all()
    };
    let written = File::create(&unfinished).and_then(fill).and_then(|()| fs::rename(&unfinished, path));
    written.inspect_err(|_| drop(fs::remove_file(&unfinished)))
}

/// Checks a whole file, and decodes as much of its content as a `T` takes.
pub fn read<T: DeserializeOwned>(path: &Path, label: &str) -> Result<T, Fault> {
    let mut file = File::open(path)?;
    let content_bytes = file.metadata()?.len().checked_sub(HEAD_BYTES + HASH_BYTES).ok_or(Fault::Damaged)?;
    let (mut hashing, mut hash) =
        (Hashing(io::sink(), Sha256::new_with_prefix(label)), [0; HASH_BYTES as usize]);
    io::copy(&mut (&file).take(HEAD_BYTES + content_bytes), &mut hashing)?;
    file.read_exact(&mut hash)?;
    if hashing.1.finalize().as_slice() != hash {
        return Err(Fault::Damaged);
    }
    let mut version = [0; 4];
    file.seek(SeekFrom::Start(MAGIC.len() as u64))?;
    file.read_exact(&mut version)?;
    match u32::from_le_bytes(version) {
        FORMAT => bincode::serde::decode_from_std_read(
            &mut BufReader::new(file.take(content_bytes)),
            config::standard(),
        )
        .map_err(|_| Fault::Damaged),
        other => Err(Fault::Newer(other)),
    }
}

/// A value of the program's own as bytes, in which numbers are exact.
pub fn encode(content: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(content, config::standard()).expect("plain data can be written to memory")
}

/// The value that [`encode`] was given; none if the bytes are of another.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let (content, length) = bincode::serde::decode_from_slice(bytes, config::standard()).ok()?;
    (length == bytes.len()).then_some(content)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_cut_any_changed_bit_and_any_other_label_is_noticed() {
        let folder = tempfile::tempdir().unwrap();
        let (path, content) =
            (folder.path().join("a.bin"), (7_usize, "oysters".to_owned(), vec![0.5_f32; 4]));
        write(&path, "a", &content).unwrap();
        assert_eq!(read::<(usize, String, Vec<f32>)>(&path, "a").unwrap(), content);
        assert!(matches!(read::<usize>(&path, "b"), Err(Fault::Damaged)));

        let whole = fs::read(&path).unwrap();
        let cuts = (0..whole.len()).map(|length| whole[..length].to_vec());
        let flips = (0..8 * whole.len()).map(|bit| {
            let mut bytes = whole.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            bytes
        });
        for bytes in cuts.chain(flips).chain([[&whole[..], &[0]].concat()]) {
            fs::write(&path, &bytes).unwrap();
            assert!(matches!(read::<usize>(&path, "a"), Err(Fault::Damaged)), "{bytes:?}");
        }
    }

    #[test]
    fn a_later_format_is_told_from_damage() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let bytes = [&MAGIC[..], &(FORMAT + 1).to_le_bytes(), &[0]].concat();
        fs::write(&file, [&bytes[..], &Sha256::digest(&bytes)].concat()).unwrap();
        assert!(matches!(read::<usize>(file.path(), ""), Err(Fault::Newer(format)) if format == FORMAT + 1));
    }
}
