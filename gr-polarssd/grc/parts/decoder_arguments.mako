            positive_bit=${positive_bit}, false_alarm=${false_alarm}, budget=${budget},
            search=${search}, metric=${metric}, amplitude=${amplitude},
            noise_variance=${noise_variance}, rnti=${rnti}, risk=${risk},
