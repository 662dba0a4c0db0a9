//! The screen: a first pass in 8-bit lanes, which takes twice as many frames at once and ends the clean ones.
//!
//! A frame is *settled* if its cheapest turn costs more than its word can truly cost. Rounding and saturation
//! only lower the turns, and the word is priced on the channel, so it is the one best codeword.
//!
//! **The screen changes no result.** It settles a frame only if the pass in 16-bit lanes would find the same
//! word and prove it. The steps of that pass divide those of the screen, so its turns are no cheaper. Its
//! cost does not saturate either: see [`Layout::most_cost`]. All other frames go to that pass untouched.

use super::super::input::Layout;
use super::super::plan::{LIMB, Leaf, Plan};
use super::across::{Across, Ledger};
use super::tiles::{self, TILE, TILE_ROOM, Tile, tiles_in};
use super::walk;
use crate::search::input::{Input, TrueCost};
use crate::search::lanes::{
    Arithmetic, Bits, ByteBits, Bytes, Kernel, MAX_LANES, Memory, Narrow, Value, for_each_bit,
    lanes, ones,
};
use bytemuck::cast_slice_mut;

/// The fewest frames that the screen takes.
pub(crate) const FEWEST_SCREENED: usize = 32;

/// The vectors of memory that the screen needs.
pub(in super::super) fn room(plan: &Plan) -> usize {
    2 * plan.length
        + 5 * plan.length / LIMB
        + 2 * plan.syndrome_limbs
        + (3 + MAX_LANES / TILE) * TILE_ROOM
}

/// That memory.
struct Room<'a, V> {
    /// The LLRs of the current nodes. The second half is the channel.
    llrs: &'a mut [Bytes<V>],
    syndrome: &'a mut [ByteBits<V>],
    /// The limbs of the words, and of the positions at which they may pay.
    word: &'a mut [ByteBits<V>],
    paying: &'a mut [ByteBits<V>],
    /// One half of either in 16-bit lanes, and then in tiles.
    half: &'a mut [V],
    words: &'a mut [Tile],
    doubtful: &'a mut Tile,
    scratch: &'a mut [Tile; 2],
}

impl<'a, V: Narrow> Room<'a, V> {
    #[inline(always)]
    fn new(plan: &Plan, memory: &'a mut [V]) -> Self {
        let limbs = plan.length / LIMB;
        let (llrs, memory) = memory.split_at_mut(2 * plan.length);
        let (bits, memory) = memory.split_at_mut(2 * (2 * limbs + plan.syndrome_limbs));
        let (word, bits) = cast_slice_mut(bits).split_at_mut(limbs);
        let (paying, syndrome) = bits.split_at_mut(limbs);
        let (half, memory) = memory.split_at_mut(limbs);
        let (scratch, tiles) = tiles_in(memory)
            .split_first_chunk_mut()
            .expect("there is room");
        let (doubtful, tiles) = tiles.split_first_mut().expect("there is room");
        Self {
            llrs: cast_slice_mut(llrs),
            syndrome,
            word,
            paying,
            half,
            words: &mut tiles[..V::LANES / TILE],
            doubtful,
            scratch,
        }
    }

    /// Notes the positions at which each word may pay.
    #[inline(always)]
    fn find_paying(&mut self, loss: i32) {
        let channel = self.llrs[self.llrs.len() / 2..].as_chunks::<LIMB>().0;
        for ((paying, llrs), bits) in self.paying.iter_mut().zip(channel).zip(&*self.word) {
            *paying = Bits::of_masks(
                LIMB,
                #[inline(always)]
                |index| Bytes::zero().less(most_paid(llrs[index], bits.mask(index), loss)),
            );
        }
    }

    /// Writes the messages of one half, and leaves its words in their tiles.
    #[inline(always)]
    fn read_out(&mut self, plan: &Plan, half: usize, messages: &mut [u8]) {
        take_half(self.word, half, self.half);
        tiles::read_out(&plan.readout, self.half, self.words, self.scratch, messages);
    }

    /// Gives the words that were read out their true costs. For bytes, those are the costs in `steps`.
    #[inline(always)]
    fn price<T: Value>(
        &mut self,
        (layout, input): (&Layout, &Input),
        values: &[T],
        (half, steps): (usize, V),
        costs: &mut [TrueCost],
    ) {
        take_half(self.paying, half, self.half);
        for (number, (words, costs)) in self
            .words
            .iter()
            .zip(costs.as_chunks_mut::<TILE>().0)
            .enumerate()
        {
            tiles::fill(self.doubtful, self.half, number);
            let doubtful = &*self.doubtful;
            if let Some(soft) = T::as_floats(&values[number * TILE * layout.frame_length()..]) {
                V::apart(
                    #[inline(always)]
                    || *costs = layout.costs(input, soft, [words, doubtful]),
                );
                continue;
            }
            for (lane, cost) in costs.iter_mut().enumerate() {
                let limbs = doubtful[..input.limbs].iter();
                cost.corrected = limbs.map(|limbs| limbs[lane].count_ones()).sum();
                cost.sum = lanes(&[steps])[number * TILE + lane].into();
            }
        }
    }
}

#[inline(always)]
fn take_half<V: Narrow>(bits: &[ByteBits<V>], half: usize, limbs: &mut [V]) {
    for (limb, bits) in limbs.iter_mut().zip(bits) {
        *limb = bits.halves()[half];
    }
}

/// Frames to screen.
pub(crate) struct Screening<'a, T> {
    pub input: &'a Input,
    /// The soft values of the frames, and of any that will follow them.
    pub values: &'a [T],
    pub frames: usize,
    /// These get the message and the cost of each frame that is settled, and anything for the others.
    pub messages: &'a mut [u8],
    pub costs: Option<&'a mut [TrueCost]>,
    /// This gets the numbers of the others, ascending.
    pub unsettled: &'a mut Vec<usize>,
}

pub(in super::super) struct Screen<'a, 'b, T> {
    pub plan: &'a Plan,
    pub layout: &'a Layout,
    pub memory: &'a mut Memory,
    pub job: Screening<'b, T>,
}

impl<T: Value> Kernel for Screen<'_, '_, T> {
    type Output = ();

    #[inline(always)]
    fn run<V: Narrow>(mut self) {
        self.job.unsettled.clear();
        let (frames, mut first) = (self.job.frames, 0);
        while first < frames {
            first = match frames - first > FEWEST_SCREENED && frames >= Bytes::<V>::LANES {
                true => self.go_on::<V>(first),
                false => self.go_on::<V::Row>(first),
            };
        }
    }
}

impl<T: Value> Screen<'_, '_, T> {
    /// Screens the frames from `first`, and returns the number of the next.
    #[inline(always)]
    fn go_on<V: Narrow>(&mut self, first: usize) -> usize {
        let start = first.min(self.job.frames - Bytes::<V>::LANES);
        let settled = V::apart(
            #[inline(always)]
            || self.pass::<V>(start),
        );
        // The last batch may overlap the one before. It writes over those results, so its verdict counts.
        let unsettled = &mut *self.job.unsettled;
        while unsettled.pop_if(|number| *number >= start).is_some() {}
        unsettled
            .extend(ones(!settled & u64::MAX >> (64 - Bytes::<V>::LANES)).map(|lane| start + lane));
        start + Bytes::<V>::LANES
    }

    /// Passes a frame in each lane, from `first`, and returns a bit for each that is settled.
    #[inline(always)]
    fn pass<V: Narrow>(&mut self, first: usize) -> u64 {
        let (plan, layout, input) = (self.plan, self.layout, self.job.input);
        let (n, k) = (layout.frame_length(), plan.readout.message_length);
        let (values, ahead) = self.job.values[first * n..].split_at(Bytes::<V>::LANES * n);
        let mut room = Room::<V>::new(plan, self.memory.as_mut());
        let Some(largest) = layout.round_bytes(input, values, &mut room.llrs[plan.length..]) else {
            return 0;
        };
        // A limb of each frame takes a line as floats, and has about one and a half wide steps.
        let lines = Bytes::<V>::LANES * size_of::<T>() * 3 / 16;
        let totals = pass_tree(plan, &mut room, bytemuck::cast_slice(ahead), lines);

        // Rounding takes less than a step off a float, and nothing off a byte. So the pass has the exact cost of
        // bytes, unless that has reached the largest of them.
        let loss = i32::from(T::as_floats(values).is_some());
        let is_clipped = V::splat(Bytes::<V>::TOP - 1).less(totals.cost[0].max(totals.cost[1]));
        let costs = match loss > 0 || is_clipped.any() {
            true => most_costs(&room.llrs[plan.length..], room.word, loss),
            false => totals.cost,
        };
        if self.job.costs.is_some() {
            room.find_paying(loss);
        }
        let mut settled = 0;
        for (half, largest) in largest.halves().into_iter().enumerate() {
            let (lane, cost) = (
                half * V::LANES,
                costs[half].sub(V::splat(loss * layout.punctured)),
            );
            let limit = totals.turn[half].min(layout.most_cost(largest));
            settled |= u64::from(cost.less(limit).bits()) << lane;
            room.read_out(
                plan,
                half,
                &mut self.job.messages[(first + lane) * k..][..V::LANES * k],
            );
            if let Some(costs) = &mut self.job.costs {
                room.price(
                    (layout, input),
                    &values[lane * n..],
                    (half, cost),
                    &mut costs[first + lane..],
                );
            }
        }
        settled
    }
}

/// For both halves: the cost so far, and that of the cheapest turn. These take 16 bits.
struct Totals<V> {
    cost: [V; 2],
    turn: [V; 2],
}

impl<V: Narrow> Ledger<Bytes<V>> for Totals<V> {
    #[inline(always)]
    fn note<const SIZE: usize>(
        &mut self,
        leaf: &Leaf,
        _: usize,
        _: &[Bytes<V>; SIZE],
        costs: [Bytes<V>; 2],
    ) {
        let (cost, runner_up) = (costs[0].halves(), costs[1].halves());
        for half in 0..2 {
            if leaf.free_bits() > 0 {
                self.turn[half] = self.turn[half].min(self.cost[half].add(runner_up[half]));
            }
            self.cost[half] = self.cost[half].add(cost[half]);
        }
    }
}

/// Walks the tree from the channel, and leaves the codewords in the room. See [`Across::ahead`] for the rest.
#[inline(always)]
fn pass_tree<V: Narrow>(plan: &Plan, room: &mut Room<V>, ahead: &[u8], lines: usize) -> Totals<V> {
    let (llrs, word, syndrome) = (&mut *room.llrs, &mut *room.word, &mut *room.syndrome);
    V::apart(
        #[inline(always)]
        || {
            syndrome.fill(Bits::every(0));
            let mut steps = Across {
                llrs,
                syndrome,
                ledger: Totals {
                    cost: [V::zero(); 2],
                    turn: [V::top(); 2],
                },
                ahead: ahead.as_chunks().0,
                lines,
            };
            walk(plan, &mut steps, word);
            steps.ledger
        },
    )
}

/// What each position would add to a word's cost if rounding took `loss` off its magnitude.
#[inline(always)]
fn most_paid<V: Narrow>(llr: Bytes<V>, is_one: Bytes<V>, loss: i32) -> Bytes<V> {
    // An inverted LLR is one less than its negative.
    let offset = Bytes::splat(loss).add(is_one);
    offset.sub(llr.xor(is_one)).max(Bytes::zero())
}

/// The most that each word can cost, or the largest integer where a clipped value may hide more.
#[inline(always)]
fn most_costs<V: Narrow>(channel: &[Bytes<V>], word: &[ByteBits<V>], loss: i32) -> [V; 2] {
    let (mut costs, mut highest) = ([V::zero(); 2], Bytes::<V>::zero());
    for (llrs, bits) in channel.as_chunks::<LIMB>().0.iter().zip(word) {
        let mut sums = [Bytes::zero(); 2];
        for_each_bit(
            LIMB,
            #[inline(always)]
            |index| {
                sums[index / 8] =
                    sums[index / 8].add(most_paid(llrs[index], bits.mask(index), loss))
            },
        );
        for sum in sums {
            highest = highest.max(sum);
            costs = [costs[0].add(sum.halves()[0]), costs[1].add(sum.halves()[1])];
        }
    }
    let [first, second] = highest.equal(Bytes::top()).and(Bytes::splat(1)).halves();
    [
        costs[0].max(first.negated().and(V::top())),
        costs[1].max(second.negated().and(V::top())),
    ]
}
