-   id: rnti
    label: RNTI
    dtype: raw
    default: None
    hide: ${ 'none' if rnti is not None else 'part' if family in ('nr-dci', 'spec') else 'all' }
