//! What the command says of a spec's CRC, which a cyclic code gives as its `poly`.

/// Well-known polynomials, with their leading terms. Catalogues print them without.
const KNOWN: [u64; 27] = [
    0x25,
    0x35,
    0x61,
    0x89,
    0x107,
    0x11D,
    0x12F,
    0x131,
    0x19B,
    0x1D5,
    0x633,
    0xB85,
    0xE21,
    0x180F,
    0xC599,
    0x1_0589,
    0x1_1021,
    0x1_3D65,
    0x1_8005,
    0x1_8BB7,
    0x100_065B,
    0x180_0063,
    0x186_4CFB,
    0x1B2_B117,
    0x1FF_F409,
    0x1_04C1_1DB7,
    0x1_1EDC_6F41,
];

/// The option in which a spec gives a CRC's polynomial in hex, and that polynomial.
fn polynomial(spec: &str) -> Option<(&'static str, u64)> {
    let spec = spec.to_ascii_lowercase().replace(char::is_whitespace, "");
    let name = match spec.starts_with("cyclic:") {
        true => "poly",
        false => "crc",
    };
    let digits = spec
        .split(',')
        .find_map(|option| option.strip_prefix(name)?.strip_prefix("=0x"))?;
    Some((name, u64::from_str_radix(digits, 16).ok()?))
}

/// What to warn of, if the spec's polynomial is a well-known one in another notation, and that
/// one would fit in the code's `redundancy`.
pub fn doubt(spec: &str, redundancy: usize) -> Option<String> {
    let (name, given) =
        polynomial(spec).filter(|(_, given)| *given > 1 && !KNOWN.contains(given))?;
    let notation = |known: u64| {
        let degree = known.ilog2();
        let plain = known ^ 1 << degree;
        let reflected = plain.reverse_bits() >> (64 - degree);
        // These two have no constant term as a rule, which no useful polynomial lacks.
        let is_other =
            (given == reflected || given == known >> 1) && (given % 2 == 0 || degree > 8);
        let notation = match is_other {
            _ if degree as usize > redundancy => return None,
            true if given == reflected => "reflected",
            true => "without its constant term",
            false if given == plain => "without its leading term",
            false => return None,
        };
        Some((known, notation))
    };
    let (known, notation) = KNOWN.into_iter().find_map(notation)?;
    Some(format!(
        "{name}={given:#X} is a CRC of {} bits, as the polynomial includes its leading term. It is \
         also the well-known CRC of {} bits, {notation}; for that, write {name}={known:#X}",
        given.ilog2(),
        known.ilog2()
    ))
}
