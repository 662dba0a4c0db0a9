//! One sweep for all the codewords within a radius, rather than for the best of them.

use super::group::steps_in;
use super::sweep::{self, Course, Parts, Scope, Sweep};
use super::{Fast, Source};
use crate::code::word::Word;
use crate::search::lanes::{Kernel, Narrow, Precise, Vector, lanes_mut};

/// The codewords that cost less than `radius` on the mother code, for the first frame of `source`.
pub(crate) struct Sphere<'a> {
    pub source: Source<'a>,
    /// It is above 0.
    pub radius: f64,
    /// At most [`Fast::max_width`].
    pub width: u32,
    pub is_precise: bool,
    /// With these, sweep after sweep meets each of them once. Without, the dearest paths are dropped.
    pub parts: Option<&'a mut Parts>,
    /// It gets each codeword that is met, and its cost rounded down. That is exact if all soft
    /// values are integers.
    pub meet: &'a mut dyn FnMut(&Word, f64),
}

/// What such a sweep did.
pub(crate) struct Swept {
    pub course: Course,
    /// Unless it was one of several parts, it missed no codeword that costs less than this.
    pub floor: f64,
}

impl Fast {
    pub fn sweep(&mut self, sphere: Sphere) -> Swept {
        self.vectors.run(Sweeping { fast: self, sphere })
    }
}

struct Sweeping<'a, 'b> {
    fast: &'a mut Fast,
    sphere: Sphere<'b>,
}

impl Kernel for Sweeping<'_, '_> {
    type Output = Swept;

    fn run<V: Narrow>(self) -> Swept {
        match self.sphere.is_precise {
            true => self.sweep::<Precise>(),
            false => self.sweep::<V>(),
        }
    }
}

impl Sweeping<'_, '_> {
    fn sweep<V: Vector>(self) -> Swept {
        let (
            sphere,
            Fast {
                plan,
                layout,
                memory,
                ..
            },
        ) = (self.sphere, self.fast);
        let (input, soft) = (sphere.source.input, sphere.source.frame(0));
        let (channel, memory) =
            memory
                .as_mut::<V>()
                .split_at_mut(sweep::channel_room(plan, 1, V::LANES));
        let step = layout.step_for(input, soft, sphere.radius, steps_in::<V::Int>());
        layout.round_exactly(input, soft, step, lanes_mut(channel));
        let bound = step.bound(sphere.radius).max(1);
        let scopes = [Scope {
            least_width: sphere.width - sphere.width / 4,
            ..Scope::whole(bound, sphere.width)
        }];
        V::apart(
            #[inline(always)]
            || {
                let sweep = Sweep::run(
                    plan,
                    &scopes,
                    sphere.parts,
                    false,
                    bytemuck::cast_slice(channel),
                    memory,
                );
                let mut word = Word::default();
                for (path, _, cost) in sweep.survivors() {
                    sweep.take_word(path, &mut word);
                    (sphere.meet)(&word, f64::from(cost) * step.0);
                }
                let course = sweep.course(0, bound);
                Swept {
                    course,
                    floor: f64::from(course.floor.min(bound)) * step.0,
                }
            },
        )
    }
}
