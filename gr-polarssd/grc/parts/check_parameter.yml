# Last, so that the others are evaluated first. The block's imports have not run by then.
-   id: check
    label: Code
    dtype: ${ __import__('gnuradio.polarssd').polarssd._spec.check(locals()) }
    hide: all
