-   id: tag_info
    label: Tag Cost and Nodes
    category: Tags
    dtype: bool
    default: 'False'
    hide: part
-   id: stats_period
    label: Stats Period (s)
    dtype: real
    default: '1.0'
    hide: part
-   id: buffer_size
    label: Input Buffer
    category: Advanced
    dtype: int
    default: '0'
    hide: part
