//! Writing a file so that it is whole or not there.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process;

/// The file behind any symbolic links, if there is one.
pub fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// The file gets its name only when it is whole. This also spares a hard link to the old one.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    let fill = |file| {
        let mut file = BufWriter::new(file);
        write(&mut file).and_then(|()| file.flush())
    };
    let target = resolve(path);
    if fs::metadata(&target).is_ok_and(|file| !file.is_file()) {
        // A device or a pipe must not be replaced.
        return fill(File::create(target)?);
    }
    let draft = target.with_file_name(format!(".chronosmt-{}.part", process::id()));
    let written = fill(File::create_new(&draft)?);
    written.and_then(|()| fs::rename(&draft, target)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
