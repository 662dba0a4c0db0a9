//! SigMF archives: tar files of metadata and dataset.

use std::io::{Read, Seek, SeekFrom};
use std::path::{Component, PathBuf};

use anyhow::{Context, Result, ensure};

use super::metadata::Metadata;
use super::names::{DATA, META};
use crate::readers::recording::layout::Layout;

const MOST_ARCHIVE_ENTRIES: usize = 1000;

/// The dataset of the one recording in an uncompressed archive, and its layout.
pub fn open_archive<R: Read + Seek>(mut source: R) -> Result<(impl Read, Layout)> {
    const DAMAGED: &str = "this is no valid SigMF archive, which is an uncompressed tar file";
    let length = source.seek(SeekFrom::End(0))?;
    source.rewind()?;
    let mut archive = tar::Archive::new(source);
    let (mut recording, mut files) = (None, Vec::new());
    for entry in archive.entries_with_seek().context(DAMAGED)? {
        // The cause would quote the file's bytes.
        let entry = entry.ok().context(DAMAGED)?;
        // A member's name may start with `./` or `/`, which tar ignores.
        let is_name = |part: &Component| !matches!(part, Component::CurDir | Component::RootDir);
        let path: PathBuf = (entry.path().context(DAMAGED)?.components().filter(is_name)).collect();
        let place = entry.raw_file_position();
        files.push((path.clone(), place, entry.size()));
        ensure!(
            files.len() <= MOST_ARCHIVE_ENTRIES,
            "archives of more than {MOST_ARCHIVE_ENTRIES} files are not supported"
        );
        let is_cut = entry.size() > length.saturating_sub(place);
        // The tar of macOS adds a ._NAME to each file.
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        if path.extension().is_some_and(|it| it == META) && !name.starts_with(b"._") {
            ensure!(
                recording.is_none(),
                "the archive holds several recordings; unpack it with tar, and name one"
            );
            recording = Some((Metadata::read(entry)?, path));
        }
        if is_cut {
            break;
        }
    }
    let (metadata, path) = recording.context("the archive holds no .sigmf-meta file")?;
    let wanted = match metadata.dataset() {
        Some(name) => path.with_file_name(name),
        None => path.with_extension(DATA),
    };
    let &(_, place, size) = (files.iter().find(|(path, ..)| *path == wanted))
        .with_context(|| format!("the archive lacks the dataset {wanted:?}"))?;
    let mut source = archive.into_inner();
    source.seek(SeekFrom::Start(place))?;
    let mut layout = metadata.layout(Some(size))?;
    layout.expect_bytes(size);
    Ok((source.take(size), layout))
}
