        % if family == 'spec':
            ${spec},
        % elif family == 'frozen':
            polarssd.frozen_spec(${block_size}, ${num_info_bits}, (${frozen_bit_positions}),
                (${frozen_bit_values}), systematic=${systematic}),
        % else:
            polarssd.make_spec('${family}', ${block_size}, ${num_info_bits}, ${code_options}),
        % endif
