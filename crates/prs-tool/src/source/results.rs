//! Tells what prs has written from what it is to read. The bits of `prs generate` are input.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::stored;

/// The first line of a report is within this many bytes, even with a long path or formula in it.
const HEAD_BYTES: u64 = 1 << 16;

/// How the CSV of each command begins. Columns are only ever added after these.
const CSV_HEADERS: [&str; 7] = [
    "stream,test,index,p_value,status,",
    "kind,log10_p,sum,witness,refutes,",
    "measure,lower,upper,witness,exact,",
    "prime,measure,lower,upper,ratio,",
    "theorem,lhs,bound,verdict,vacuous,",
    "theorem,subject,relation,bound,status,",
    "table,test,index,status,published_bins,",
];

/// The account of an input in a text report has one of these.
const OF_ACCOUNT: [&str; 4] = [" left over", ", n = ", ": N = ", " for each prime p from "];

const STS_TITLE: &str = "RESULTS FOR THE UNIFORMITY OF P-VALUES";

/// Whether `path` is a regular file with a part, a checkpoint or a report.
pub(super) fn holds_results(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = |file: File| file.take(HEAD_BYTES).read_to_end(&mut head);
    path.is_file()
        && File::open(path).and_then(read).is_ok()
        && are_results(&String::from_utf8_lossy(&head))
}

fn are_results(head: &str) -> bool {
    let line = |index: usize| head.lines().nth(index).unwrap_or_default().trim();
    let mut accounts = head.lines().take_while(|line| line.starts_with("Input: "));
    let is_account = |line: &str| OF_ACCOUNT.iter().any(|words| line.contains(words));

    let is_stored = head.starts_with(stored::BEGINNING);
    let is_json = line(0) == "{"
        && line(1).starts_with(r#""schema_version": "#)
        && line(2).starts_with(r#""command": "#);
    let is_html = line(0) == "<!DOCTYPE html>" && head.contains("<title>prs ");
    let is_csv = CSV_HEADERS.iter().any(|header| head.starts_with(header));
    let is_sts = line(1).starts_with(STS_TITLE);
    let is_text_on_files = line(0) == "Files" && line(1).contains("bits used");
    let is_text = accounts.any(is_account) || is_text_on_files;
    is_stored || is_json || is_html || is_csv || is_sts || is_text
}
