//! A configuration as a few bytes: without timestamps, and without what nobody can observe.
//!
//! What is forgotten depends on the threads' futures, which only shrink, so it never matters
//! again. Unpacking fills the gaps with zeros and gives a well-formed state.

use super::focus::Focus;
use super::future::Future;
use super::schedule::{Configuration, Wait};
use crate::memory::{Memory, State, Timestamp, Value, View, Write};
use crate::outline::{IdVec, Int, LocationId, Outline, PointId, ThreadId, Type, Uses};

/// Packs and unpacks the configurations of one search.
pub struct Packer<'a> {
    pub outline: &'a Outline,
    pub focus: &'a Focus,
    /// By point.
    pub futures: IdVec<PointId, Future>,
}

/// What can still be observed while the threads stand at some points.
struct Needs<'a> {
    packer: &'a Packer<'a>,
    points: &'a IdVec<ThreadId, PointId>,
    joint: Future,
}

impl Needs<'_> {
    fn watched(&self, x: LocationId) -> bool {
        self.packer.focus.watched[x]
    }

    /// Whether an assertion or the given use can look at the writes to `x`.
    fn by(&self, x: LocationId, one: Uses) -> bool {
        self.watched(x) || self.joint.uses[x].contains(one)
    }

    fn future(&self, t: ThreadId) -> &Future {
        &self.packer.futures[self.points[t]]
    }

    /// Whether thread `t`'s view of `y` matters.
    fn seen(&self, t: ThreadId, y: LocationId) -> bool {
        self.watched(y) || self.future(t).releases || self.future(t).uses[y].intersects(Uses::all())
    }

    /// Whether the view of `y` that a write to `x` carries matters.
    fn carried(&self, x: LocationId, releasing: bool, y: LocationId) -> bool {
        let acquired = releasing && self.joint.uses[x].contains(Uses::ACQUIRES);
        x != y && (acquired || self.watched(x) && self.watched(y))
    }

    /// By location, the rising positions of the writes to pack.
    ///
    /// A covered write is left out if the next one repeats it, since reading either comes to the
    /// same. So a loop that spins on an update ends even while other threads read.
    fn kept(&self, memory: &Memory) -> IdVec<LocationId, Vec<usize>> {
        let locations = memory.writes.keys();
        let mut kept: IdVec<LocationId, _> = locations.map(|x| self.in_sight(memory, x)).collect();
        while let Some((x, index)) = self.repeated(memory, &kept) {
            kept[x].remove(index);
        }
        kept
    }

    /// The location and index in `kept` of some covered write that the next one repeats.
    fn repeated(
        &self,
        memory: &Memory,
        kept: &IdVec<LocationId, Vec<usize>>,
    ) -> Option<(LocationId, usize)> {
        let repeats = |x: LocationId, first: &Write, next: &Write| {
            let rank = |write: &Write, y| rank(memory, &write.view, y, &kept[y]);
            first.covered
                && first.value == next.value
                && (first.releasing == next.releasing || !self.by(x, Uses::ACQUIRES))
                && kept
                    .keys()
                    .filter(|y| self.carried(x, first.releasing, *y))
                    .all(|y| rank(first, y) == rank(next, y))
        };
        kept.keys().filter(|x| !self.watched(*x)).find_map(|x| {
            let writes = &memory.writes[x];
            let mut pairs = kept[x].windows(2);
            let index = pairs.position(|pair| repeats(x, &writes[pair[0]], &writes[pair[1]]))?;
            Some((x, index))
        })
    }

    /// The rising positions of the writes to `x` that somebody can still take or look at.
    fn in_sight(&self, memory: &Memory, x: LocationId) -> Vec<usize> {
        let writes = &memory.writes[x];
        let users = self
            .points
            .keys()
            .filter(|t| self.future(*t).uses[x].intersects(Uses::all()));
        let oldest = match self.watched(x) {
            true => Some(0),
            false => users.map(|t| memory.visible(t, x).start).min(),
        };
        (oldest.unwrap_or(writes.len() - 1)..writes.len())
            .filter(|position| !writes[*position].covered || self.by(x, Uses::PICKS_COVERED))
            .collect()
    }
}

/// The index in `kept` of the write to `y` that `view` names, or else of the next one.
fn rank(memory: &Memory, view: &View, y: LocationId, kept: &[usize]) -> usize {
    let position = memory.position(view, y);
    kept.partition_point(|earlier| *earlier < position)
}

impl Packer<'_> {
    /// Replaces `bytes` with the packed form of `configuration`.
    pub fn pack(&self, configuration: &Configuration, bytes: &mut Vec<u8>) {
        bytes.clear();
        let mut out = Writer(bytes);
        let Configuration { points, state, .. } = configuration;
        points.iter().for_each(|point| out.natural(point.index()));
        let needs = self.needs(points);
        for (value, _) in (state.values.iter().zip(&needs.joint.live)).filter(|(_, live)| **live) {
            match value {
                Value::Int(value) => out.integer(value),
                Value::Bool(value) => out.natural(usize::from(*value)),
            }
        }
        let memory = &state.memory;
        let kept = needs.kept(memory);
        out.memory(memory, &needs, &kept);
        for wait in &configuration.waits {
            out.natural(wait.thread.index());
            out.natural(wait.location.index());
            let visible = memory.visible(wait.thread, wait.location);
            for (rank, position) in kept[wait.location].iter().enumerate() {
                if visible.contains(position) && wait.offers.contains(position) {
                    out.natural(rank + 1);
                }
            }
            out.natural(0);
        }
    }

    /// A configuration that packs to `bytes`.
    pub fn unpack(&self, bytes: &[u8]) -> Configuration {
        let mut input = Reader(bytes);
        let points: IdVec<ThreadId, PointId> = self
            .outline
            .threads
            .iter()
            .map(|_| input.natural().into())
            .collect();
        let needs = self.needs(&points);
        let values = (self.outline.variables.iter().zip(&needs.joint.live))
            .map(|(variable, live)| match variable.ty {
                Type::Int => Value::Int(if *live { input.integer() } else { Int::ZERO }),
                Type::Bool => Value::Bool(*live && input.natural() == 1),
            })
            .collect();
        let memory = input.memory(&needs);
        let mut waits = Vec::new();
        while !input.0.is_empty() {
            waits.push(Wait {
                thread: input.natural().into(),
                location: input.natural().into(),
                offers: std::iter::from_fn(|| input.natural().checked_sub(1)).collect(),
            });
        }
        Configuration {
            points,
            state: State { values, memory },
            waits,
        }
    }

    fn needs<'a>(&'a self, points: &'a IdVec<ThreadId, PointId>) -> Needs<'a> {
        Needs {
            packer: self,
            points,
            joint: Future::joint(&self.futures, points),
        }
    }
}

struct Writer<'a>(&'a mut Vec<u8>);

impl Writer<'_> {
    /// A view of a forgotten write moves on to the next one that is kept.
    fn memory(&mut self, memory: &Memory, needs: &Needs, kept: &IdVec<LocationId, Vec<usize>>) {
        kept.iter().for_each(|writes| self.natural(writes.len()));
        let view = |out: &mut Self, view: &View, matters: &dyn Fn(LocationId) -> bool| {
            for y in kept.keys().filter(|y| kept[*y].len() > 1 && matters(*y)) {
                out.natural(rank(memory, view, y, &kept[y]));
            }
        };
        for (x, positions) in kept.iter_enumerated() {
            for (rank, write) in positions
                .iter()
                .map(|at| &memory.writes[x][*at])
                .enumerate()
            {
                let releasing = write.releasing && needs.by(x, Uses::ACQUIRES);
                self.natural(usize::from(releasing) | usize::from(write.covered) << 1);
                if rank + 1 == positions.len() || needs.by(x, Uses::READS) {
                    self.integer(&write.value);
                }
                view(self, &write.view, &|y| needs.carried(x, releasing, y));
            }
        }
        for (t, own) in memory.views.iter_enumerated() {
            view(self, own, &|y| needs.seen(t, y));
        }
    }

    /// Seven bits a byte, lowest first.
    fn natural(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// An even number for a small integer, or an odd one for the length of a large one.
    fn integer(&mut self, value: &Int) {
        if let Ok(small) = i16::try_from(value) {
            return self.natural(usize::from(small as u16) << 1);
        }
        let bytes = value.to_le_bytes();
        self.natural(bytes.len() << 1 | 1);
        self.0.extend_from_slice(&bytes);
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn memory(&mut self, needs: &Needs) -> Memory {
        let counts: IdVec<LocationId, usize> =
            needs.joint.uses.iter().map(|_| self.natural()).collect();
        let view = |input: &mut Self, matters: &dyn Fn(LocationId) -> bool| -> View {
            let entry = |y| match counts[y] > 1 && matters(y) {
                true => Timestamp::from(input.natural() as i64),
                false => Timestamp::from(0),
            };
            counts.keys().map(entry).collect()
        };
        let mut write = |x: LocationId, position: usize| {
            let flags = self.natural();
            let releasing = flags & 1 != 0;
            let has_value = position + 1 == counts[x] || needs.by(x, Uses::READS);
            let mut write = Write {
                timestamp: Timestamp::from(position as i64),
                value: if has_value { self.integer() } else { Int::ZERO },
                releasing,
                covered: flags & 2 != 0,
                view: view(self, &|y| needs.carried(x, releasing, y)),
            };
            write.view[x] = write.timestamp;
            write
        };
        let writes = counts
            .keys()
            .map(|x| (0..counts[x]).map(|position| write(x, position)).collect())
            .collect();
        let views = needs
            .points
            .keys()
            .map(|t| view(self, &|y| needs.seen(t, y)))
            .collect();
        Memory { writes, views }
    }

    fn natural(&mut self) -> usize {
        let (mut number, mut shift) = (0, 0);
        while let Some(byte) = self.0.split_off_first() {
            number |= usize::from(byte & 0x7f) << shift;
            shift += 7;
            if *byte < 0x80 {
                break;
            }
        }
        number
    }

    fn integer(&mut self) -> Int {
        let head = self.natural();
        if head & 1 == 0 {
            return Int::from((head >> 1) as u16 as i16);
        }
        let (bytes, rest) = self.0.split_at(head >> 1);
        self.0 = rest;
        Int::from_le_bytes(bytes)
    }
}
