-   id: length_tag
    label: Length Tag
    category: Tags
    dtype: string
    default: packet_len
    hide: part
-   id: frame_tag
    label: Frame Start Tag
    category: Tags
    dtype: string
    hide: ${ 'none' if frame_tag else 'part' }
