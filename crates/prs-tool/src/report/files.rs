//! What the reports on several files have in common.

use anyhow::{Result, bail};
use prs_front::report::number::counted;
use serde_json::{Value, json};

/// A file, and what came of it or why nothing did.
pub(crate) struct FileResult<T> {
    pub(crate) name: String,
    pub(crate) result: Result<T, String>,
}

impl<T> FileResult<T> {
    pub(crate) fn new(name: String, result: Result<T>) -> Self {
        Self {
            name,
            result: result.map_err(|error| format!("{error:#}")),
        }
    }

    /// The members that `of` gives, which are null for a file that was not read, with its name
    /// and its error.
    pub(crate) fn json(&self, of: impl FnOnce(Option<&T>) -> Value) -> Value {
        let mut object = json!({ "name": self.name, "error": self.result.as_ref().err() });
        if let (Some(members), Value::Object(more)) =
            (object.as_object_mut(), of(self.result.as_ref().ok()))
        {
            members.extend(more);
        }
        object
    }
}

pub(crate) fn successes<T>(files: &[FileResult<T>]) -> impl Iterator<Item = &T> + Clone {
    files.iter().filter_map(|file| file.result.as_ref().ok())
}

pub(crate) fn errors<T>(files: &[FileResult<T>]) -> impl Iterator<Item = &String> {
    files.iter().filter_map(|file| file.result.as_ref().err())
}

/// `answer`, with a pointer to the warnings of its input if there are any.
pub(crate) fn answer_cell(answer: &str, warnings: &[String]) -> String {
    if warnings.is_empty() {
        answer.to_owned()
    } else {
        format!("{answer}, see its warning")
    }
}

/// What a conclusion must add if some files gave no result, or were never reached.
pub(crate) fn shortfall(read: usize, wanted: usize) -> Option<String> {
    (read < wanted).then(|| {
        format!(
            "PARTIAL: there are results for {read} of {}.",
            counted(wanted, "file")
        )
    })
}

/// The error that ends a command once the results of the other files are written.
pub(crate) fn fail_if_any_failed<T>(files: &[FileResult<T>]) -> Result<()> {
    let errors: Vec<&String> = errors(files).collect();
    let Some((last, others)) = errors.split_last() else {
        return Ok(());
    };
    others
        .iter()
        .for_each(|error| crate::report::notes::tell("error", error));
    bail!("{last}")
}
