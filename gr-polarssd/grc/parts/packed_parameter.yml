-   id: packed
    label: Packed Bits
    dtype: bool
    default: 'False'
