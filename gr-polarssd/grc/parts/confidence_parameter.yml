-   id: confidence
    label: Error Probability
    dtype: bool
    default: 'False'
    hide: ${ 'none' if confidence else 'part' }
