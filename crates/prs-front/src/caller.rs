//! The front end that has asked for some work.

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::Path;

use prs_bounds::prs_core::io::{Setting, Threshold};
use prs_bounds::prs_measures::Cancel;

#[derive(Clone)]
pub struct Caller {
    pub dialect: Dialect,
    /// Once it is raised, a pipe seems to end.
    pub cancel: Cancel,
    /// Opens a named pipe. That waits for its writer, and cannot look at the flag.
    pub open_pipe: fn(&Path) -> io::Result<File>,
}

/// How a message spells what the user is to type. Options go by their names in the command.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Command,
    Python,
}

impl Dialect {
    /// An option whose value is left open.
    pub fn option(self, name: &str) -> String {
        match (self, name) {
            (Self::Command, _) => format!("--{name}"),
            // Python counts the positions in a file from 0.
            (Self::Python, "start") => "skip=".to_owned(),
            (Self::Python, _) => format!("{}=", name.replace('-', "_")),
        }
    }

    /// An option that is switched on.
    pub fn switch(self, name: &str) -> String {
        match self {
            Self::Command => self.option(name),
            Self::Python => self.with_number(name, "True"),
        }
    }

    pub fn with_word(self, name: &str, word: impl Display) -> String {
        let word = word.to_string();
        match self {
            Self::Command => format!("{} {}", self.option(name), shell_word(word.as_bytes())),
            Self::Python => format!("{}{}", self.option(name), serde_json::Value::from(word)),
        }
    }

    fn with_number(self, name: &str, number: impl Display) -> String {
        match self {
            Self::Command => format!("{} {number}", self.option(name)),
            Self::Python => format!("{}{number}", self.option(name)),
        }
    }

    pub fn command(self, name: &str) -> String {
        match self {
            Self::Command => format!("prs {name}"),
            Self::Python => format!("{name}()"),
        }
    }

    /// What asks for a text with all its rows and columns.
    pub fn details(self) -> &'static str {
        match self {
            Self::Command => "--details",
            Self::Python => "to_text(details=True)",
        }
    }

    /// What to type for `setting`. `path` is that of the input, if it has one.
    pub fn setting(self, setting: Setting<'_>, path: Option<&Path>) -> String {
        match (setting, self) {
            (Setting::Detection, _) => self.with_word("format", "auto"),
            (Setting::Format(format), _) => self.with_word("format", format),
            (Setting::Column(None), _) => self.option("column"),
            (Setting::Column(Some(column)), _) => self.with_number("column", column),
            (Setting::Columns(first, last), Self::Command) => {
                self.with_number("column", format!("{first}-{last}"))
            }
            (Setting::Columns(first, last), Self::Python) => {
                self.with_number("column", format!("({first}, {last})"))
            }
            (Setting::ColumnNamed(name), _) => self.with_word("column", name),
            (Setting::SkipLines(None), _) => self.option("skip-lines"),
            (Setting::SkipLines(Some(lines)), _) => self.with_number("skip-lines", lines),
            (Setting::Dtype(None), _) => self.option("dtype"),
            (Setting::Dtype(Some(dtype)), _) => self.with_word("dtype", dtype),
            (Setting::WordBits(bits), _) => self.with_number("word-bits", bits),
            (Setting::LowBits(bits), _) => self.with_number("low-bits", bits),
            (Setting::FractionBits(bits), _) => self.with_number("fraction-bits", bits),
            (Setting::Threshold(level @ Threshold::Median), _) => {
                self.with_word("threshold", level)
            }
            (Setting::Threshold(level), _) => self.with_number("threshold", level),
            (Setting::Range(range), Self::Command) => self.with_number("range", range),
            (Setting::Range(range), Self::Python) => {
                self.with_number("range", format!("({}, {})", range.least, range.greatest))
            }
            (Setting::Length, _) => self.option("length"),
            (Setting::And, Self::Python) => ", ".to_owned(),
            (Setting::File, _) => match path.map(|path| path.as_os_str().as_encoded_bytes()) {
                Some(path) if path.starts_with(b"-") => shell_word(&[b"./", path].concat()),
                Some(path) => shell_word(path),
                None => setting.to_string(),
            },
            (other, _) => other.to_string(),
        }
    }
}

/// `bytes` as one word for a shell, so that a remedy can be pasted whatever a file holds or is called.
fn shell_word(bytes: &[u8]) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "_-./+,:@".contains(character);
    // A message shows no control character as it is, and a backtick would seem to end the command.
    let is_shown = |character: char| !character.is_control() && character != '`';
    match str::from_utf8(bytes) {
        Ok(text) if !text.is_empty() && text.chars().all(is_plain) => text.to_owned(),
        Ok(text) if text.chars().all(is_shown) => format!("'{}'", text.replace('\'', r"'\''")),
        Ok(_) | Err(_) => {
            let spelled = |&byte: &u8| match byte {
                b'.' | b'/' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).into(),
                _ => format!("\\{byte:03o}"),
            };
            let format: String = bytes.iter().map(spelled).collect();
            format!("\"$(printf '{format}')\"")
        }
    }
}
