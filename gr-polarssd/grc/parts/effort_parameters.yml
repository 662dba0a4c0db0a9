-   id: false_alarm
    label: False Alarm
    dtype: real
    default: '1.0'
    hide: ${ 'part' if false_alarm == 1 else 'none' }
-   id: budget
    label: Budget (nodes)
    dtype: raw
    default: None
    hide: ${ 'part' if budget is None else 'none' }
-   id: risk
    label: Risk
    dtype: real
    default: '0'
    hide: ${ 'part' if risk == 0 else 'none' }
