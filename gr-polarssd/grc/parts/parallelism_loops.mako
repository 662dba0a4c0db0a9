        % if ndim == '2':
            for _ in range(${dim2})]
        % endif
        % if ndim != '0':
            for _ in range(${dim1})]
        % endif
