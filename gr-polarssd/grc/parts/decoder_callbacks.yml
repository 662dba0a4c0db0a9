    callbacks:
    - set_positive_bit(${positive_bit})
    - set_false_alarm(${false_alarm})
    - set_budget(${budget})
    - set_search(${search})
    - set_metric(${metric})
    - set_amplitude(${amplitude})
    - set_noise_variance(${noise_variance})
    - set_rnti(${rnti})
