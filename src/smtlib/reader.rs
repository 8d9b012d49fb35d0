//! Cuts a byte stream into commands.
//!
//! A parser reads one token ahead, which would block on a pipe. So the end of each command is
//! found first, by counting parentheses; the same count finds the next command after a syntax
//! error. The scan resumes where it stopped when more bytes arrive, so each byte is scanned once.

use std::io::{self, ErrorKind, Read};

/// One page, so that a short script touches little memory.
const FIRST_CAPACITY: usize = 1 << 12;

/// As much as a pipe holds, and small enough to stay in the cache between scanning and parsing.
/// Only a longer command makes the buffer grow past this.
const CHUNK: usize = 1 << 16;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Offsets within a command are 32 bits wide.
const MAX_COMMAND: usize = 1 << 31;

/// Takes any depth below zero, so that one test per byte finds both the end of a command and the
/// start of a comment, string or quoted symbol.
const LEAVES_CODE: i64 = i64::MIN / 2;

/// What each byte adds to the depth.
static DEPTH_STEP: [i64; 256] = {
    let mut steps = [0; 256];
    steps[b'(' as usize] = 1;
    steps[b')' as usize] = -1;
    steps[b';' as usize] = LEAVES_CODE;
    steps[b'"' as usize] = LEAVES_CODE;
    steps[b'|' as usize] = LEAVES_CODE;
    steps
};

/// A place in the input. Both numbers start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
    follows_return: bool,
}

impl Position {
    /// A line ends at LF, CR or both. The two of a pair may come in different pieces of text.
    fn after(self, text: &[u8]) -> Position {
        // Sums that fit a byte are vectorised best.
        let count = |byte: u8| -> usize {
            let within = |chunk: &[u8]| chunk.iter().map(|&b| u8::from(b == byte)).sum::<u8>();
            text.chunks(192).map(|chunk| usize::from(within(chunk))).sum()
        };
        let returns = count(b'\r');
        let mut pairs = usize::from(self.follows_return && text.first() == Some(&b'\n'));
        if returns > 0 {
            pairs += text.windows(2).filter(|pair| pair == b"\r\n").count();
        }
        let (column, last_line) = match text.iter().rposition(|&b| is_line_end(b)) {
            Some(end) => (1, &text[end + 1..]),
            None => (self.column, text),
        };
        let characters = last_line.iter().filter(|&&b| b & 0xC0 != 0x80).count();
        Position {
            line: self.line + count(b'\n') + returns - pairs,
            column: column + characters,
            follows_return: text.last().map_or(self.follows_return, |&last| last == b'\r'),
        }
    }
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Before a command.
    Gap,
    /// In a comment before a command.
    GapComment,
    /// In text outside all parentheses, which is handed on as one bad command.
    Stray,
    Code,
    Comment,
    /// In a string or a quoted symbol, until this byte. An escaped `""` is two strings here.
    Quoted(u8),
}

pub(crate) struct Reader<R> {
    input: R,
    /// `located <= start <= scanned <= filled` are offsets into this.
    buffer: Vec<u8>,
    located: usize,
    start: usize,
    scanned: usize,
    filled: usize,
    /// The position of the byte at `located`.
    position: Position,
    state: State,
    depth: i64,
    ended: bool,
    is_cut_off: bool,
}

impl<R: Read> Reader<R> {
    pub(crate) fn new(input: R) -> Reader<R> {
        Reader {
            input,
            buffer: vec![0; FIRST_CAPACITY],
            located: 0,
            start: 0,
            scanned: 0,
            filled: 0,
            position: Position { line: 1, column: 1, follows_return: false },
            state: State::Gap,
            depth: 0,
            ended: false,
            is_cut_off: false,
        }
    }

    /// Moves to the next command and tells whether there is one. Reads only while the command is
    /// incomplete; one that the end of the input cuts off is handed on as it is.
    pub(crate) fn advance(&mut self) -> io::Result<bool> {
        self.start = self.scanned;
        self.state = State::Gap;
        while !self.scan() {
            if !self.refill()? {
                self.is_cut_off = matches!(self.state, State::Code | State::Comment);
                return Ok(self.start < self.scanned);
            }
        }
        Ok(true)
    }

    /// Whether the input ended between the parentheses of the current command.
    pub(crate) fn is_cut_off(&self) -> bool {
        self.is_cut_off
    }

    /// The text of the current command.
    pub(crate) fn command(&self) -> &[u8] {
        &self.buffer[self.start..self.scanned]
    }

    /// The position of a byte of the current command.
    pub(crate) fn locate(&mut self, offset: u32) -> Position {
        self.locate_start();
        self.position.after(&self.command()[..offset as usize])
    }

    fn locate_start(&mut self) {
        self.position = self.position.after(&self.buffer[self.located..self.start]);
        self.located = self.start;
    }

    /// Scans the buffered bytes, and tells whether they complete a command.
    fn scan(&mut self) -> bool {
        while let Some(&byte) = self.buffer[..self.filled].get(self.scanned) {
            let ends_line = is_line_end(byte);
            match self.state {
                State::Code => {
                    if self.scan_code() {
                        return true;
                    }
                    continue;
                }
                State::Gap if byte == b'(' => (self.state, self.depth) = (State::Code, 1),
                State::Gap if byte == b';' => self.state = State::GapComment,
                State::Gap if !byte.is_ascii_whitespace() => self.state = State::Stray,
                State::GapComment if ends_line => self.state = State::Gap,
                State::Stray if ends_line || matches!(byte, b'(' | b';') => return true,
                State::Comment if ends_line => self.state = State::Code,
                State::Quoted(end) if byte == end => self.state = State::Code,
                _ => {}
            }
            self.scanned += 1;
            // A byte-order mark is a blank, also where files have been joined.
            if self.state == State::Stray && self.command() == BYTE_ORDER_MARK {
                self.locate_start();
                (self.state, self.located) = (State::Gap, self.scanned);
            }
            if matches!(self.state, State::Gap | State::GapComment) {
                self.start = self.scanned;
            }
        }
        false
    }

    /// Counts parentheses until the command, the state or the buffer ends; true for the first.
    fn scan_code(&mut self) -> bool {
        let rest = &self.buffer[self.scanned..self.filled];
        let mut depth = self.depth;
        let stop = rest.iter().position(|&byte| {
            depth += DEPTH_STEP[usize::from(byte)];
            depth <= 0
        });
        let Some(stop) = stop else {
            (self.scanned, self.depth) = (self.filled, depth);
            return false;
        };
        self.scanned += stop + 1;
        self.state = match rest[stop] {
            b')' => return true,
            b';' => State::Comment,
            quote => State::Quoted(quote),
        };
        self.depth = depth - LEAVES_CODE;
        false
    }

    /// Drops the finished commands and reads more; false at the end of the input.
    fn refill(&mut self) -> io::Result<bool> {
        let was_full = self.filled == self.buffer.len();
        if self.start > 0 {
            self.locate_start();
            self.buffer.copy_within(self.start..self.filled, 0);
            self.filled -= self.start;
            (self.located, self.start, self.scanned) = (0, 0, self.filled);
        }
        if self.filled == self.buffer.len() || (was_full && self.buffer.len() < CHUNK) {
            if self.filled >= MAX_COMMAND {
                return Err(io::Error::new(ErrorKind::InvalidData, "a command exceeds 2 GiB"));
            }
            // The vector doubles its capacity by itself; only pages about to be used are touched.
            self.buffer.resize(self.filled + CHUNK, 0);
        }
        while !self.ended {
            match self.input.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => {
                    self.filled += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }
}
