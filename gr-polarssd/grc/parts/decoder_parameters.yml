-   id: positive_bit
    label: Positive Means
    dtype: int
    default: '1'
    options: ['1', '0']
    option_labels: [1 (as gr-fec), '0']
-   id: search
    label: Search
    category: Search
    dtype: string
    default: fast
    options: [fast, bounded, stack]
    hide: ${ 'part' if search == 'fast' else 'none' }
-   id: metric
    label: Metric
    category: Search
    dtype: string
    default: m2
    options: [m0, m1, m2, m3]
    hide: part
-   id: amplitude
    label: Amplitude
    category: Search
    dtype: real
    default: '1.0'
    hide: part
-   id: noise_variance
    label: Noise Variance
    category: Search
    dtype: real
    default: '1.0'
    hide: part
