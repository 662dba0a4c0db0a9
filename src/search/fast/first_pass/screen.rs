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
use super::tiles::{self, TILE, TILE_ROOM, tiles_in};
use super::walk;
use crate::search::input::{Input, TrueCost};
use crate::search::lanes::{
    Arithmetic, Bits, ByteBits, Bytes, Kernel, MAX_LANES, Memory, Narrow, Value, for_each_bit,
    lanes, ones,
};

/// The fewest frames that the screen takes.
pub(crate) const FEWEST_SCREENED: usize = 32;

/// The vectors of memory that the screen needs.
pub(in super::super) fn room(plan: &Plan) -> usize {
    2 * plan.length
        + 5 * plan.length / LIMB
        + 2 * plan.syndrome_limbs
        + (3 + MAX_LANES / TILE) * TILE_ROOM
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
    /// Screens the frames from `first`, and returns the number of the next. The last batch may overlap the
    /// one before.
    #[inline(always)]
    fn go_on<V: Narrow>(&mut self, first: usize) -> usize {
        let start = first.min(self.job.frames - Bytes::<V>::LANES);
        let settled = V::apart(
            #[inline(always)]
            || self.pass::<V>(start),
        );
        let unsettled = (!settled & u64::MAX >> (64 - Bytes::<V>::LANES)) >> (first - start);
        self.job
            .unsettled
            .extend(ones(unsettled).map(|lane| first + lane));
        start + Bytes::<V>::LANES
    }

    /// Passes a frame in each lane, from `first`, and returns a bit for each that is settled.
    #[inline(always)]
    fn pass<V: Narrow>(&mut self, first: usize) -> u64 {
        let (plan, layout, input) = (self.plan, self.layout, self.job.input);
        let (n, k, limbs) = (
            layout.frame_length(),
            plan.readout.message_length,
            plan.length / LIMB,
        );
        let (values, ahead) = self.job.values[first * n..].split_at(Bytes::<V>::LANES * n);
        let (llrs, memory) = self.memory.as_mut::<V>().split_at_mut(2 * plan.length);
        let (bits, memory) = memory.split_at_mut(2 * (limbs + plan.syndrome_limbs));
        let (word, syndrome) = bytemuck::cast_slice_mut(bits).split_at_mut(limbs);
        let (halves, memory) = memory.split_at_mut(limbs);
        let (paying, memory) = memory.split_at_mut(2 * limbs);
        let paying: &mut [ByteBits<V>] = bytemuck::cast_slice_mut(paying);
        let (scratch, tiles) = tiles_in(memory)
            .split_first_chunk_mut()
            .expect("there is room");
        let (doubtful, tiles) = tiles.split_first_mut().expect("there is room");

        let llrs = bytemuck::cast_slice_mut(llrs);
        let Some(largest) = layout.round_bytes::<V, T>(input, values, &mut llrs[plan.length..])
        else {
            return 0;
        };
        // A limb of each frame takes a line as floats, and has about one and a half wide steps.
        let lines = Bytes::<V>::LANES * size_of::<T>() * 3 / 16;
        let Totals { cost: paid, turn } = pass_tree(
            plan,
            llrs,
            word,
            syndrome,
            (bytemuck::cast_slice(ahead), lines),
        );
        let (channel, loss) = (
            &llrs[plan.length..],
            i32::from(T::as_floats(values).is_some()),
        );
        // A cost that is below the largest byte is exact, but for what rounding took off.
        let is_exact = loss == 0
            && !V::splat(i8::MAX as i32 - 1)
                .less(paid[0].max(paid[1]))
                .any();
        let costs = if is_exact {
            paid
        } else {
            most_costs(channel, word, loss)
        };
        if self.job.costs.is_some() {
            for ((paying, llrs), bits) in paying
                .iter_mut()
                .zip(channel.as_chunks::<LIMB>().0)
                .zip(&*word)
            {
                *paying = Bits::of_masks(
                    LIMB,
                    #[inline(always)]
                    |index| Bytes::zero().less(most_paid(llrs[index], bits.mask(index), loss)),
                );
            }
        }

        let mut settled = 0;
        for half in 0..2 {
            let start = half * V::LANES;
            let cost = costs[half].sub(V::splat(loss * layout.punctured));
            let is_settled = cost.less(turn[half].min(layout.most_cost(largest.halves()[half])));
            settled |= u64::from(is_settled.bits()) << start;

            for (limb, bits) in halves.iter_mut().zip(&*word) {
                *limb = bits.halves()[half];
            }
            let messages = &mut self.job.messages[(first + start) * k..][..V::LANES * k];
            tiles::read_out(&plan.readout, halves, tiles, scratch, messages);
            let Some(true_costs) = &mut self.job.costs else {
                continue;
            };
            for (limb, bits) in halves.iter_mut().zip(&*paying) {
                *limb = bits.halves()[half];
            }
            for (number, words) in tiles[..V::LANES / TILE].iter().enumerate() {
                tiles::fill(doubtful, halves, number);
                let start = start + number * TILE;
                let true_costs = &mut true_costs[first + start..][..TILE];
                match T::as_floats(&values[start * n..]) {
                    Some(soft) => V::apart(
                        #[inline(always)]
                        || {
                            true_costs.copy_from_slice(&layout.costs(
                                input,
                                soft,
                                [words, doubtful],
                            ))
                        },
                    ),
                    None => {
                        for (lane, true_cost) in true_costs.iter_mut().enumerate() {
                            *true_cost = TrueCost {
                                sum: lanes(&[cost])[number * TILE + lane].into(),
                                corrected: doubtful[..input.limbs]
                                    .iter()
                                    .map(|limbs| limbs[lane].count_ones())
                                    .sum(),
                            };
                        }
                    }
                }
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

/// Walks the tree from the LLRs in the second half of `llrs`. It leaves the codewords in `word`.
#[inline(always)]
fn pass_tree<V: Narrow>(
    plan: &Plan,
    llrs: &mut [Bytes<V>],
    word: &mut [ByteBits<V>],
    syndrome: &mut [ByteBits<V>],
    (ahead, lines): (&[u8], usize),
) -> Totals<V> {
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
