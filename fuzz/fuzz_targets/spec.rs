//! Any text is refused with a reason, or names a code that works and spells itself back.
#![no_main]

use polarssd::Code;
use polarssd_fuzz::{assert_round_trip, encode, message_from};

libfuzzer_sys::fuzz_target!(|spec: &str| {
    match Code::parse(spec) {
        Err(error) => assert!((1..2000).contains(&error.to_string().len())),
        Ok(code) => {
            let again = Code::parse(&code.to_string()).unwrap();
            let message = message_from(&code, spec.as_bytes());
            assert_eq!(again.to_string(), code.to_string());
            assert_eq!(encode(&again, &message), encode(&code, &message));
            assert_round_trip(&code, &message);
        }
    }
});
