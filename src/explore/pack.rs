//! A configuration as a few bytes: without timestamps, and without what is irrelevant.
//!
//! Two configurations with the same bytes have the same executions, as far as the focus can tell.
//! Unpacking fills the gaps with zeros and gives a well-formed state. The bytes hold, in order:
//!
//! 1. each thread's point, from which both directions work out what is relevant;
//! 2. the live variables;
//! 3. how many writes each location keeps, those writes, and each thread's view;
//! 4. the sleep set.
//!
//! A kept write is named by its *rank*, which is its index among the kept writes of its location.
//! Every struct is taken apart with no `..`, so that a new field is a compile error here.

use super::configuration::{Configuration, SleepingRead};
use super::focus::Focus;
use super::future::Futures;
use super::relevance::{KeptWrites, Relevance, rank_of_view};
use crate::memory::{FenceViews, Memory, State, Timestamp, Value, View, Write};
use crate::outline::{IdVec, Int, LocationId, Outline, PointId, ThreadId, Type, ViewRef};

/// The bits of a write's flags.
const RELEASING: usize = 1;
const COVERED: usize = 2;

/// Packs and unpacks the configurations of one search.
pub struct Packer<'a> {
    pub outline: &'a Outline,
    pub focus: &'a Focus,
    pub futures: Futures,
}

impl Packer<'_> {
    /// Replaces `bytes` with the packed form of `configuration`.
    pub fn pack(&self, configuration: &Configuration, bytes: &mut Vec<u8>) {
        let Configuration {
            points,
            state: State { values, memory },
            sleep_set,
        } = configuration;
        bytes.clear();
        for point in points {
            write_natural(bytes, point.index());
        }
        let relevance = &Relevance::new(self.outline.model, self.focus, &self.futures, points);
        for (id, value) in values.iter_enumerated() {
            match value {
                _ if !relevance.needs_variable(id) => {}
                Value::Int(value) => write_integer(bytes, value),
                Value::Bool(value) => write_natural(bytes, usize::from(*value)),
            }
        }
        let mut encoder = MemoryEncoder {
            bytes,
            relevance,
            memory,
            kept: &relevance.kept_writes(memory),
        };
        encoder.encode_memory();
        for read in sleep_set {
            encoder.encode_sleeping_read(read);
        }
    }

    /// A configuration that packs to `bytes`.
    pub fn unpack(&self, mut bytes: &[u8]) -> Configuration {
        let Outline {
            threads,
            variables,
            locations,
            ..
        } = self.outline;
        let points = threads.keys().map(|_| read_natural(&mut bytes).into());
        let points: IdVec<ThreadId, PointId> = points.collect();
        let relevance = &Relevance::new(self.outline.model, self.focus, &self.futures, &points);
        let values = variables.iter_enumerated().map(|(id, variable)| {
            match (variable.ty, relevance.needs_variable(id)) {
                (Type::Int, true) => Value::Int(read_integer(&mut bytes)),
                (Type::Int, false) => Value::Int(Int::ZERO),
                (Type::Bool, is_live) => Value::Bool(is_live && read_natural(&mut bytes) == 1),
            }
        });
        let values = values.collect();
        let write_counts = &locations.keys().map(|_| read_natural(&mut bytes)).collect();
        let mut decoder = MemoryDecoder {
            outline: self.outline,
            bytes,
            relevance,
            write_counts,
        };
        let memory = decoder.decode_memory();
        let sleep_set = std::iter::from_fn(|| decoder.decode_sleeping_read()).collect();
        Configuration {
            points,
            state: State { values, memory },
            sleep_set,
        }
    }
}

/// Appends the relevant part of one memory, and whatever else names its writes.
struct MemoryEncoder<'a> {
    bytes: &'a mut Vec<u8>,
    relevance: &'a Relevance<'a>,
    memory: &'a Memory,
    kept: &'a KeptWrites,
}

impl MemoryEncoder<'_> {
    fn encode_memory(&mut self) {
        // `named_views` has the threads' views and those of fences.
        let Memory {
            writes,
            views: _,
            fence_views: _,
        } = self.memory;
        let (relevance, kept) = (self.relevance, self.kept);
        for positions in kept {
            write_natural(self.bytes, positions.len());
        }
        for (x, positions) in kept.iter_enumerated() {
            for (rank, position) in positions.iter().enumerate() {
                self.encode_write(x, &writes[x][*position], rank + 1 == positions.len());
            }
        }
        for (name, view) in self.memory.named_views() {
            self.encode_view(view, |y| relevance.needs_view(name, y));
        }
    }

    fn encode_write(&mut self, x: LocationId, write: &Write, is_last: bool) {
        let Write {
            // Only the order of timestamps can be observed, and the writes are stored in it.
            timestamp: _,
            value,
            releasing,
            covered,
            view,
        } = write;
        let relevance = self.relevance;
        let releasing = *releasing && relevance.needs_releasing_flags(x);
        let flags = (usize::from(releasing) * RELEASING) | (usize::from(*covered) * COVERED);
        write_natural(self.bytes, flags);
        if is_last || relevance.needs_earlier_values(x) {
            write_integer(self.bytes, value);
        }
        self.encode_view(view, relevance.needs_write_view(x, write));
    }

    fn encode_view(&mut self, view: &View, is_needed: impl Fn(LocationId) -> bool) {
        for (y, positions) in self.kept.iter_enumerated() {
            // Where one write is kept, every view points at it.
            if positions.len() > 1 && is_needed(y) {
                write_natural(self.bytes, rank_of_view(self.memory, self.kept, view, y));
            }
        }
        if self.memory.fence_views.is_some() {
            let unseen = Vec::from_iter(view.unseen.iter().filter(|(d, _)| is_needed(*d)));
            write_natural(self.bytes, unseen.len());
            for (d, reader) in unseen {
                write_natural(self.bytes, d.index());
                write_natural(self.bytes, reader.index());
            }
        }
    }

    /// The writes that the read may pick are stored as their ranks plus one, ended by a zero.
    fn encode_sleeping_read(&mut self, read: &SleepingRead) {
        let SleepingRead {
            thread,
            location,
            new_writes,
        } = read;
        write_natural(self.bytes, thread.index());
        write_natural(self.bytes, location.index());
        let visible = self.memory.visible(*thread, *location);
        for (rank, position) in self.kept[*location].iter().enumerate() {
            if visible.contains(position) && new_writes.contains(position) {
                write_natural(self.bytes, rank + 1);
            }
        }
        write_natural(self.bytes, 0);
    }
}

/// The inverse of [`MemoryEncoder`], method for method. A write's timestamp becomes its rank.
struct MemoryDecoder<'a> {
    outline: &'a Outline,
    bytes: &'a [u8],
    relevance: &'a Relevance<'a>,
    write_counts: &'a IdVec<LocationId, usize>,
}

impl MemoryDecoder<'_> {
    fn decode_memory(&mut self) -> Memory {
        let (relevance, counts) = (self.relevance, self.write_counts);
        let writes = counts
            .iter_enumerated()
            .map(|(x, count)| (0..*count).map(|rank| self.decode_write(x, rank)).collect())
            .collect();
        let outline = self.outline;
        let mut decode = |name| self.decode_view(|y| relevance.needs_view(name, y));
        let mut of_threads = |name: fn(ThreadId) -> ViewRef| {
            IdVec::from_iter(outline.threads.keys().map(|t| decode(name(t))))
        };
        let views = of_threads(ViewRef::Thread);
        if !outline.model.is_rc11() {
            return Memory {
                writes,
                views,
                fence_views: None,
            };
        }
        let (mut acquire, mut release) =
            (of_threads(ViewRef::Acquire), of_threads(ViewRef::Release));
        // The gaps in these two are filled so that they surround the thread's own view.
        for (t, own) in views.iter_enumerated() {
            acquire[t].join(own);
            release[t].unseen.extend(&own.unseen);
        }
        let fences = FenceViews {
            acquire,
            release,
            global: decode(ViewRef::Global),
            plain_locations: outline.plain_locations().collect(),
        };
        Memory {
            writes,
            views,
            fence_views: Some(fences.into()),
        }
    }

    fn decode_write(&mut self, x: LocationId, rank: usize) -> Write {
        let relevance = self.relevance;
        let flags = read_natural(&mut self.bytes);
        let is_last = rank + 1 == self.write_counts[x];
        let mut write = Write {
            timestamp: timestamp_of_rank(rank),
            value: match is_last || relevance.needs_earlier_values(x) {
                true => read_integer(&mut self.bytes),
                false => Int::ZERO,
            },
            releasing: flags & RELEASING != 0,
            covered: flags & COVERED != 0,
            view: View::default(),
        };
        // Whether a write passes on its view depends on its flags, not on the view.
        write.view = self.decode_view(relevance.needs_write_view(x, &write));
        write.view[x] = write.timestamp;
        write
    }

    fn decode_view(&mut self, is_needed: impl Fn(LocationId) -> bool) -> View {
        let entry = |(y, count): (LocationId, &usize)| match *count > 1 && is_needed(y) {
            true => timestamp_of_rank(read_natural(&mut self.bytes)),
            false => timestamp_of_rank(0),
        };
        let mut view: View = self.write_counts.iter_enumerated().map(entry).collect();
        if self.outline.model.is_rc11() {
            let bytes = &mut self.bytes;
            view.unseen = (0..read_natural(bytes))
                .map(|_| (read_natural(bytes).into(), read_natural(bytes).into()))
                .collect();
        }
        view
    }

    /// The next sleeping read, unless the bytes have ended.
    fn decode_sleeping_read(&mut self) -> Option<SleepingRead> {
        let bytes = &mut self.bytes;
        (!bytes.is_empty()).then(|| SleepingRead {
            thread: read_natural(bytes).into(),
            location: read_natural(bytes).into(),
            new_writes: std::iter::from_fn(|| read_natural(bytes).checked_sub(1)).collect(),
        })
    }
}

fn timestamp_of_rank(rank: usize) -> Timestamp {
    Timestamp::from(rank as i64)
}

fn write_natural(bytes: &mut Vec<u8>, number: usize) {
    leb128::write::unsigned(bytes, number as u64).expect("a vector takes any bytes");
}

fn read_natural(bytes: &mut &[u8]) -> usize {
    leb128::read::unsigned(bytes).expect("the bytes come from `write_natural`") as usize
}

/// A 16-bit integer is one even number. A larger one is an odd number for its length, and its bytes.
fn write_integer(bytes: &mut Vec<u8>, value: &Int) {
    if let Ok(small) = i16::try_from(value) {
        return write_natural(bytes, usize::from(small.cast_unsigned()) << 1);
    }
    let digits = value.to_le_bytes();
    write_natural(bytes, (digits.len() << 1) | 1);
    bytes.extend_from_slice(&digits);
}

fn read_integer(bytes: &mut &[u8]) -> Int {
    let head = read_natural(bytes);
    if head & 1 == 0 {
        return Int::from(((head >> 1) as u16).cast_signed());
    }
    let (digits, rest) = bytes.split_at(head >> 1);
    *bytes = rest;
    Int::from_le_bytes(digits)
}
