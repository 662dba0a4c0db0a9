-   id: family
    label: Code
    dtype: enum
    default: rm
    options: [polar, rm, pac, bch, golay, cyclic, rs, ft8, ccsds, nr-uci, nr-dci, nr-bch, frozen, spec]
    option_labels: [Polar, Reed-Muller, PAC, BCH, Golay, Cyclic or CRC, Reed-Solomon, FT8, CCSDS LDPC, 5G UCI, 5G DCI, 5G BCH, Frozen positions, Spec]
-   id: spec
    label: Spec
    dtype: string
    default: rm:64:42
    hide: ${ 'none' if family == 'spec' else 'all' }
-   id: block_size
    label: Bits Sent (N)
    dtype: int
    default: '64'
    hide: ${ 'all' if family == 'spec' else 'none' }
-   id: num_info_bits
    label: Message Bits (K)
    dtype: int
    default: '42'
    hide: ${ 'all' if family == 'spec' else 'none' }
-   id: code_options
    label: Options
    dtype: string
    hide: ${ 'all' if family in ('frozen', 'spec') else 'none' if code_options or family in ('cyclic', 'rs') else 'part' }
-   id: frozen_bit_positions
    label: Frozen Bit Positions
    dtype: int_vector
    hide: ${ 'none' if family == 'frozen' else 'all' }
-   id: frozen_bit_values
    label: Frozen Bit Values
    dtype: int_vector
    hide: ${ 'part' if family == 'frozen' else 'all' }
-   id: systematic
    label: Systematic
    dtype: bool
    default: 'False'
    hide: ${ 'part' if family == 'frozen' else 'all' }
