//! The floating-point modes of the calling thread.
//!
//! Rust, and with it every proof, assumes the IEEE defaults: no traps, rounding to nearest, and
//! subnormal numbers. A C host may have chosen otherwise, if only by linking with `-ffast-math`.

/// While it lives, this thread has the default modes.
///
/// No access to memory moves across a switch, so neither does arithmetic on buffers and objects.
/// For floats passed by value the compiler gives no such promise, and a barrier costs every call
/// some nanoseconds: `tests/c_abi/float_modes.c` checks them in the release build.
///
/// The Python package uses it too. It is no part of the stable interface.
pub struct DefaultModes {
    /// What to restore, if the host's modes differ.
    host: Option<register::Value>,
}

impl DefaultModes {
    /// A host that has the defaults pays only for one read of a register.
    #[inline(always)]
    pub fn enter() -> Self {
        let host = Some(register::read()).filter(|it| it & register::MODES != register::DEFAULT);
        if host.is_some() {
            register::write(register::DEFAULT);
        }
        Self { host }
    }
}

impl Drop for DefaultModes {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(host) = self.host {
            register::write(host);
        }
    }
}

/// MXCSR. The x87 unit has modes of its own, but Rust does not compute there.
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;
    use std::mem::MaybeUninit;

    pub(super) type Value = u32;

    /// The lowest six bits are no modes: they record the exceptions so far.
    pub(super) const MODES: Value = !0x3F;
    pub(super) const DEFAULT: Value = 0x1F80;

    #[inline(always)]
    pub(super) fn read() -> Value {
        let mut value = MaybeUninit::<Value>::uninit();
        // SAFETY: the instruction fills `value`, and does nothing else.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) value.as_mut_ptr(), options(nostack, preserves_flags));
            value.assume_init()
        }
    }

    #[cold]
    pub(super) fn write(value: Value) {
        // SAFETY: this sets either the modes that Rust assumes or, after the last arithmetic of a
        // call, those that the host had.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const value, options(nostack)) }
    }
}

/// FPCR.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub(super) type Value = u64;

    pub(super) const MODES: Value = !0;
    pub(super) const DEFAULT: Value = 0;

    #[inline(always)]
    pub(super) fn read() -> Value {
        let value;
        // SAFETY: any program may read this register.
        unsafe { asm!("mrs {}, fpcr", out(reg) value, options(nostack, preserves_flags)) };
        value
    }

    #[cold]
    pub(super) fn write(value: Value) {
        // SAFETY: this sets either the modes that Rust assumes or, after the last arithmetic of a
        // call, those that the host had.
        unsafe { asm!("msr fpcr, {}", in(reg) value, options(nostack)) }
    }
}

/// On other processors the host must keep the defaults, as the header says.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub(super) type Value = u32;

    pub(super) const MODES: Value = !0;
    pub(super) const DEFAULT: Value = 0;

    pub(super) fn read() -> Value {
        DEFAULT
    }

    pub(super) fn write(_: Value) {}
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use std::hint::black_box;

    use super::*;

    /// Subnormal numbers are zero, and rounding is towards zero.
    #[cfg(target_arch = "x86_64")]
    const HOST: register::Value = 0xFFC0;
    #[cfg(target_arch = "aarch64")]
    const HOST: register::Value = 0x1C0_0000;

    #[inline(never)]
    fn subnormal_and_third() -> [u32; 2] {
        let results = [black_box(f32::MIN_POSITIVE) / 2.0, black_box(1.0) / 3.0];
        black_box(results.map(f32::to_bits))
    }

    #[test]
    fn the_hosts_modes_are_set_aside_and_come_back() {
        let ieee = subnormal_and_third();
        register::write(HOST);
        let modes = DefaultModes::enter();
        let inside = subnormal_and_third();
        drop(modes);
        let (restored, outside) = (register::read(), subnormal_and_third());
        register::write(register::DEFAULT);

        assert_eq!((inside, restored), (ieee, HOST));
        assert_eq!(outside, [0, ieee[1] - 1]);
    }
}
