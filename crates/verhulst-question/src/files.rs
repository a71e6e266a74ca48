//! Output files. Each is written beside its place and then renamed, so it is whole or absent.

use same_file::Handle;
use std::{
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};
use tempfile::NamedTempFile;
use verhulst::{Control, Error};
use verhulst_wording::{Joint, message};

pub struct Target {
    pub path: PathBuf,
    /// The extension, in lower case.
    pub format: String,
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn is_read_as(path: &Path, input: &str) -> bool {
    let read = match input {
        "-" => Handle::stdin(),
        // To open a named pipe here would cut off its writer.
        _ if Path::new(input).is_file() => Handle::from_path(input),
        _ => return false,
    };
    read.is_ok_and(|read| Handle::from_path(path).is_ok_and(|written| read == written))
}

/// Checks the files before any work is done for them. `inputs` are what the user gave as models and data.
pub fn targets(paths: &[PathBuf], formats: &[&str], inputs: &[&str]) -> Result<Vec<Target>, Error> {
    paths.iter().map(|path| target(path, formats, inputs)).collect()
}

fn target(path: &Path, formats: &[&str], inputs: &[&str]) -> Result<Target, Error> {
    let name = path.display().to_string();
    let format = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let existing = path.metadata().ok();
    let (fault, advice) = if path.is_file() && inputs.iter().any(|input| is_read_as(path, input)) {
        (message!("output-is-read", name), message!("output-rename-help"))
    } else if !formats.contains(&format.as_str()) {
        let endings = Joint::Comma.list(formats.iter().map(|format| format!(".{format}")));
        (message!("output-no-format", name), message!("output-no-format-help", endings))
    } else if format == "pop" && existing.is_some() {
        // A model file is somebody's own work, which no command could make again.
        (message!("output-exists", name), message!("output-exists-help"))
    } else if !folder(path).is_dir() {
        (message!("output-no-folder", name), message!("output-no-folder-help"))
    } else if existing.is_some_and(|file| !file.is_file() || file.permissions().readonly()) {
        (message!("output-read-only", name), message!("output-rename-help"))
    } else {
        // A link stays a link, and what it points to is replaced.
        let linked = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
        return Ok(Target { path: linked.unwrap_or_else(|| path.into()), format });
    };
    Err(Error::input(fault, advice))
}

/// Stops a long write at Ctrl-C.
pub struct Interruptible<'a, W>(pub W, pub &'a Control);

impl<W: Write> Write for Interruptible<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.check().map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// What a writer writes, unless it is cancelled.
pub fn written(
    control: &Control,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Vec<u8>, Error> {
    let mut out = Interruptible(Vec::new(), control);
    match write(&mut out) {
        Ok(()) => Ok(out.0),
        Err(cause) => {
            let failure = message!("output-not-made", cause = cause.to_string());
            control.check().and(Err(Error::failed(failure)))
        }
    }
}

fn draft(target: &Target) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let draft = builder.prefix(".verhulst-").tempfile_in(folder(&target.path))?;
    if let Ok(earlier) = target.path.metadata() {
        draft.as_file().set_permissions(earlier.permissions())?;
    }
    Ok(draft)
}

/// No file is replaced until all are written.
pub fn write_all(
    targets: &[Target],
    control: &Control,
    mut fill: impl FnMut(&str, &mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let failed = |target: &Target, cause: io::Error| {
        let name = target.path.display().to_string();
        let failure = Error::failed(message!("output-failed", name, cause = cause.to_string()));
        control.check().err().unwrap_or(failure)
    };
    let mut write = |target: &Target| {
        let mut draft = draft(target)?;
        let mut out =
            BufWriter::with_capacity(1 << 16, Interruptible(draft.as_file_mut(), control));
        fill(&target.format, &mut out)?;
        out.flush()?;
        drop(out);
        // `persist` only renames, and some disks tell that they are full no sooner than this.
        draft.as_file().sync_data()?;
        Ok(draft)
    };
    let drafts: Vec<_> = targets
        .iter()
        .map(|target| write(target).map_err(|cause| failed(target, cause)))
        .collect::<Result<_, _>>()?;
    control.check()?;
    for (draft, target) in drafts.into_iter().zip(targets) {
        draft.persist(&target.path).map_err(|cause| failed(target, cause.error))?;
    }
    Ok(())
}
