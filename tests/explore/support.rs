//! Runs the binary in a scratch folder.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

/// The project's folder.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A folder that is deleted when the test ends.
pub struct Scratch(tempfile::TempDir);

/// What a process printed.
pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// A new folder with one file in it.
    pub fn with(name: &str, text: &str) -> Scratch {
        let scratch = Scratch::new();
        scratch.write(name, text);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The files of a folder, in order.
    pub fn list(&self, folder: &str) -> Vec<PathBuf> {
        let entries = self.path(folder).read_dir().unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| {
            !path
                .file_name()
                .unwrap()
                .as_encoded_bytes()
                .starts_with(b".")
        });
        paths.sort();
        paths
    }

    /// Runs `ogcert`, which must exit with `status`. In the arguments, `@` is [`ROOT`].
    #[track_caller]
    pub fn ogcert(&self, arguments: &str, status: i32) -> Printed {
        let output = Command::new(env!("CARGO_BIN_EXE_ogcert"))
            .args(arguments.split(' ').map(|word| word.replace('@', ROOT)))
            .current_dir(self.0.path())
            .env("NO_COLOR", "1")
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(
            output.status.code(),
            Some(status),
            "{arguments}\n{out}{err}"
        );
        Printed { out, err }
    }
}

/// Fails unless `text` has `part` in it.
#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

/// Whether `tool` is on `PATH`. If not, the real standard error says that a test was skipped.
pub fn installed(tool: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(tool).is_file());
    if !found {
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let line = format!("SKIPPED {test}: `{tool}` is not on PATH\n");
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
    found
}
