//! Dumps as `xxd`, `hexdump` and `od` write them. Every offset is checked, and a `*` line stands for
//! as many copies of the row above as the next offset says.

use std::collections::VecDeque;

use super::dump_row::{Row, Shape, unexpected};
use super::lines::{COMMENT_MARKS, Cursor, Line, raw_lines};
use crate::io::source::CHUNK_BYTES;
use crate::io::{Problem, ReadError};

/// Room for the 256 bytes that `xxd` puts in a row at most, in binary and with their text.
pub(crate) const LONGEST_ROW_BYTES: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct Dump {
    shape: Shape,
    pub(crate) cursor: Cursor,
    /// The last row waits for the next offset, which may repeat it or cut its padding.
    last_offset: Option<u64>,
    last_row: Vec<u8>,
    is_repeated: bool,
    has_ended: bool,
    /// Bytes that are read, and how many times they stand in a row.
    backlog: VecDeque<(Vec<u8>, u64)>,
}

pub(crate) fn is_row(line: &str) -> bool {
    line == "*" || Row::parse(line).is_some_and(|row| row.is_offset_of_tool())
}

impl Dump {
    pub(crate) fn new(shape: Shape) -> Self {
        Self {
            shape,
            cursor: Cursor::default(),
            last_offset: None,
            last_row: Vec::new(),
            is_repeated: false,
            has_ended: false,
            backlog: VecDeque::new(),
        }
    }

    pub(crate) fn read(&mut self, block: &[u8]) -> Result<(), ReadError> {
        for line in raw_lines(block) {
            let text = String::from_utf8_lossy(line);
            self.read_line(Line::new(self.cursor.lines as usize, text.trim_end()))?;
            self.cursor.lines += 1;
        }
        Ok(())
    }

    fn read_line(&mut self, line: Line<'_>) -> Result<(), ReadError> {
        let text = line.text.trim_start();
        if text.is_empty() || text.starts_with(COMMENT_MARKS) {
            self.cursor.comment_lines += u64::from(!text.is_empty());
            return Ok(());
        }
        if text == "*" && self.last_row.len() == self.shape.row_bytes {
            self.is_repeated = true;
            return Ok(());
        }
        let no_row = || line.refusal(unexpected(text), text);
        let row = Row::parse(text).ok_or_else(no_row)?;
        let offset = self.shape.offset(row).ok_or_else(no_row)?;
        if self.release_last_row(offset, row.rest.is_empty()).is_none() {
            let cause = "this offset does not follow from the row before it, so a row is missing, \
                         doubled or damaged";
            return Err(line.refusal(Problem::odd_line(cause), text));
        }
        self.last_offset = Some(offset);
        let read = self.shape.read(row, &mut self.last_row);
        read.map(drop)
            .map_err(|token| line.refusal(unexpected(token), token))
    }

    /// Moves the last row to the backlog, if `offset` can follow it.
    fn release_last_row(&mut self, offset: u64, is_final: bool) -> Option<()> {
        let Some(last_offset) = self.last_offset else {
            return Some(());
        };
        let step = offset.checked_sub(last_offset)?;
        let len = self.last_row.len() as u64;
        if std::mem::take(&mut self.is_repeated) {
            // `hexdump` lets the `*` stand for a last, short row too.
            if step < len || !step.is_multiple_of(len) && !is_final {
                return None;
            }
            let bytes = self.last_row.clone();
            self.backlog.push_back((bytes, step / len));
            self.last_row.truncate((step % len) as usize);
        } else {
            let padding = len.checked_sub(step)? as usize;
            // Only the last cell of all may have been filled up.
            if padding > 0 && !is_final || padding >= self.shape.cell.bytes {
                return None;
            }
            self.last_row.truncate(step as usize);
        }
        self.queue_last_row();
        Some(())
    }

    fn queue_last_row(&mut self) {
        let Self { backlog, .. } = self;
        match backlog.back_mut() {
            Some((bytes, 1)) => bytes.append(&mut self.last_row),
            _ => backlog.push_back((std::mem::take(&mut self.last_row), 1)),
        }
    }

    pub(crate) fn finish(&mut self) -> Result<(), ReadError> {
        if self.is_repeated {
            let part = "the dump, with no offset after its last *,";
            return Err(ReadError::Truncated(part.to_owned()));
        }
        self.queue_last_row();
        self.has_ended = true;
        Ok(())
    }

    pub(crate) fn has_backlog(&self) -> bool {
        !self.backlog.is_empty()
    }

    pub(crate) fn drop_backlog(&mut self) {
        self.backlog.clear();
    }

    pub(crate) fn is_done(&self) -> bool {
        self.has_ended && !self.has_backlog()
    }

    /// Appends about a chunk of the backlog to `bytes`.
    pub(crate) fn drain(&mut self, bytes: &mut Vec<u8>) {
        while bytes.len() < CHUNK_BYTES
            && let Some((row, times)) = self.backlog.front_mut()
        {
            bytes.extend(&*row);
            *times -= 1;
            if *times == 0 {
                self.backlog.pop_front();
            }
        }
    }
}
