<abi-corpus version='2.1'>
  <elf-variable-symbols>
    <elf-symbol name='abi_POLARSSD_ERROR_ARGUMENT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_ERROR_INTERNAL' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_ERROR_LENGTH' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_ERROR_NULL' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_ERROR_SPEC' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_HAD_NAN' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_LIKELY_ML' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_MAX_LIST' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_METRIC_M0' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_METRIC_M1' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_METRIC_M2' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_METRIC_M3' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_OK' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_PROVEN_ML' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_REJECTED' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_SEARCH_BOUNDED' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_SEARCH_FAST' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_POLARSSD_SEARCH_STACK' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_create' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_destroy' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_frozen' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_length' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_message_length' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_parse' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_rnti' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_spec' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_code_with_rnti' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decode' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decode_i8' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decode_i8_with_confidence' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decode_list' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decode_soft' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decode_with_confidence' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_budget' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_create' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_destroy' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_message_length' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_reset_budget' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_reset_channel' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_reset_stats' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_budget' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_channel' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_false_alarm' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_frozen' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_metric' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_positive_bit' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_risk' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_rnti' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_set_search' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_decoder_stats' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_encode' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_last_error' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_nr_scanner_create' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_nr_scanner_destroy' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_nr_scanner_finish' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_nr_scanner_non_finite_samples' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_nr_scanner_pull' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_nr_scanner_push_complex' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_create' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_destroy' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_finish' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_pull' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_push_complex' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_push_real' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_reset_budget' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_set_budget' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_set_confidence' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_set_false_alarm' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_set_frames_per_burst' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_receiver_set_risk' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_status_string' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='abi_polarssd_version' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-variable-symbols>
  <abi-instr address-size='64' path='probe.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <enum-decl name='is_POLARSSD_ERROR_ARGUMENT' id='c6ebcb9c'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_ERROR_ARGUMENT' value='3'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_ERROR_INTERNAL' id='71ff89f6'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_ERROR_INTERNAL' value='5'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_ERROR_LENGTH' id='800cdccf'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_ERROR_LENGTH' value='4'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_ERROR_NULL' id='2f7475f2'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_ERROR_NULL' value='1'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_ERROR_SPEC' id='1c179ba8'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_ERROR_SPEC' value='2'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_HAD_NAN' id='d3f63403'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_HAD_NAN' value='4'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_LIKELY_ML' id='4ea56954'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_LIKELY_ML' value='8'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_MAX_LIST' id='13a104d7'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_MAX_LIST' value='4096'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_METRIC_M0' id='2a2854a8'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_METRIC_M0' value='0'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_METRIC_M1' id='2b28563b'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_METRIC_M1' value='1'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_METRIC_M2' id='2c2857ce'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_METRIC_M2' value='2'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_METRIC_M3' id='2d285961'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_METRIC_M3' value='3'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_OK' id='74006376'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_OK' value='0'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_PROVEN_ML' id='635ed9e8'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_PROVEN_ML' value='1'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_REJECTED' id='d01605b6'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_REJECTED' value='2'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_SEARCH_BOUNDED' id='468e8952'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_SEARCH_BOUNDED' value='1'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_SEARCH_FAST' id='273d4e87'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_SEARCH_FAST' value='0'/>
    </enum-decl>
    <enum-decl name='is_POLARSSD_SEARCH_STACK' id='523de4b7'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='value_POLARSSD_SEARCH_STACK' value='2'/>
    </enum-decl>
    <type-decl name='float' size-in-bits='32' id='a6c45d85'/>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <type-decl name='signed char' size-in-bits='8' id='28577a57'/>
    <class-decl name='polarssd_frame_info' size-in-bits='320' is-struct='yes' naming-typedef-id='52010a55' visibility='default' id='1a960522'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='nodes' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='cost' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='160'>
        <var-decl name='corrected' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='reserved' type-id='c1c22e6c' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='polarssd_nr_block' size-in-bits='1216' is-struct='yes' naming-typedef-id='b2c6a4d1' visibility='default' id='64d8cb36'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='offset' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='ssb_frequency' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='frequency_offset' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='snr_db' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='scs' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='pci' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='ssb_index' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='352'>
        <var-decl name='sfn' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='half_frame' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='416'>
        <var-decl name='mib' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='k_ssb' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='480'>
        <var-decl name='scs_common' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='dmrs_type_a_position' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='544'>
        <var-decl name='coreset_zero' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='search_space_zero' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='608'>
        <var-decl name='barred' type-id='149c6638' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='624'>
        <var-decl name='intra_frequency_reselection' type-id='149c6638' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='info' type-id='52010a55' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='reserved' type-id='85c64d26' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='polarssd_received_frame' size-in-bits='896' is-struct='yes' naming-typedef-id='1dafac2a' visibility='default' id='9b363995'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='offset' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='burst_offset' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='index' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='snr_db' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='frequency' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='info' type-id='52010a55' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='error_probability' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='reserved' type-id='c5bff621' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='polarssd_stats' size-in-bits='512' is-struct='yes' naming-typedef-id='d164d43e' visibility='default' id='5965f2af'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='frames' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='proven' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='out_of_budget' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='rejected' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='nodes' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='max_nodes' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='peak_stack' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='likely' type-id='9c313c2d' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='__int8_t' type-id='28577a57' id='2171a512'/>
    <typedef-decl name='__uint16_t' type-id='f0981eeb' id='253c2d2a'/>
    <typedef-decl name='__uint32_t' type-id='f0981eec' id='62f1140c'/>
    <typedef-decl name='__uint64_t' type-id='f0981eed' id='8910171f'/>
    <typedef-decl name='__uint8_t' type-id='002ac4a6' id='c51d6389'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <typedef-decl name='int8_t' type-id='2171a512' id='ee31ee44'/>
    <typedef-decl name='polarssd_code' type-id='8d3d1651' id='edc7ea7a'/>
    <typedef-decl name='polarssd_decoder' type-id='1eef5054' id='e6da6725'/>
    <typedef-decl name='polarssd_frame_info' type-id='1a960522' id='52010a55'/>
    <typedef-decl name='polarssd_nr_block' type-id='64d8cb36' id='b2c6a4d1'/>
    <typedef-decl name='polarssd_nr_scanner' type-id='0d0084f1' id='99df0c06'/>
    <typedef-decl name='polarssd_received_frame' type-id='9b363995' id='1dafac2a'/>
    <typedef-decl name='polarssd_receiver' type-id='a4529b31' id='6605c6a6'/>
    <typedef-decl name='polarssd_stats' type-id='5965f2af' id='d164d43e'/>
    <typedef-decl name='polarssd_status' type-id='3ff5601b' id='debe9935'/>
    <typedef-decl name='size_t' type-id='f0981eed' id='b59d7dce'/>
    <typedef-decl name='uint16_t' type-id='253c2d2a' id='149c6638'/>
    <typedef-decl name='uint32_t' type-id='62f1140c' id='8f92235e'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <typedef-decl name='uint8_t' type-id='c51d6389' id='b96825af'/>
    <array-type-def dimensions='1' type-id='9c313c2d' size-in-bits='128' id='c1c22e6c'>
      <subrange length='2' type-id='f0981eed' id='52efc4ef'/>
    </array-type-def>
    <array-type-def dimensions='1' type-id='9c313c2d' size-in-bits='192' id='c5bff621'>
      <subrange length='3' type-id='f0981eed' id='56f209d2'/>
    </array-type-def>
    <array-type-def dimensions='1' type-id='9c313c2d' size-in-bits='256' id='85c64d26'>
      <subrange length='4' type-id='f0981eed' id='16fe7105'/>
    </array-type-def>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <type-decl name='unsigned char' size-in-bits='8' id='002ac4a6'/>
    <type-decl name='unsigned int' size-in-bits='32' id='f0981eec'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eed'/>
    <type-decl name='unsigned short int' size-in-bits='16' id='f0981eeb'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <pointer-type-def type-id='403dbc71' size-in-bits='64' id='e5f872ed'/>
    <pointer-type-def type-id='57e56a0a' size-in-bits='64' id='df9cd1bc'/>
    <pointer-type-def type-id='cacf0f16' size-in-bits='64' id='36b5e028'/>
    <qualified-type-def type-id='a6c45d85' const='yes' id='73f3791e'/>
    <pointer-type-def type-id='73f3791e' size-in-bits='64' id='bc47ccdc'/>
    <qualified-type-def type-id='ee31ee44' const='yes' id='721c32d4'/>
    <pointer-type-def type-id='721c32d4' size-in-bits='64' id='a06445da'/>
    <qualified-type-def type-id='edc7ea7a' const='yes' id='a1a5d8ca'/>
    <pointer-type-def type-id='a1a5d8ca' size-in-bits='64' id='581468a0'/>
    <qualified-type-def type-id='e6da6725' const='yes' id='b75092f5'/>
    <pointer-type-def type-id='b75092f5' size-in-bits='64' id='72d7350d'/>
    <qualified-type-def type-id='99df0c06' const='yes' id='1cad58d6'/>
    <pointer-type-def type-id='1cad58d6' size-in-bits='64' id='20e314b4'/>
    <qualified-type-def type-id='8f92235e' const='yes' id='b9930aae'/>
    <pointer-type-def type-id='b9930aae' size-in-bits='64' id='a6798dcc'/>
    <pointer-type-def type-id='a6798dcc' size-in-bits='64' id='f75a6112'/>
    <qualified-type-def type-id='b96825af' const='yes' id='2b61797f'/>
    <pointer-type-def type-id='2b61797f' size-in-bits='64' id='9f7200cf'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <pointer-type-def type-id='a6c45d85' size-in-bits='64' id='361f7a7d'/>
    <pointer-type-def type-id='edc7ea7a' size-in-bits='64' id='01ffcf29'/>
    <pointer-type-def type-id='01ffcf29' size-in-bits='64' id='28b2e1b9'/>
    <pointer-type-def type-id='e6da6725' size-in-bits='64' id='f5940bb2'/>
    <pointer-type-def type-id='f5940bb2' size-in-bits='64' id='300e4048'/>
    <pointer-type-def type-id='52010a55' size-in-bits='64' id='d8a91b00'/>
    <pointer-type-def type-id='b2c6a4d1' size-in-bits='64' id='8e9be59c'/>
    <pointer-type-def type-id='99df0c06' size-in-bits='64' id='2f7a7959'/>
    <pointer-type-def type-id='2f7a7959' size-in-bits='64' id='30cd3009'/>
    <pointer-type-def type-id='1dafac2a' size-in-bits='64' id='ebb78395'/>
    <pointer-type-def type-id='6605c6a6' size-in-bits='64' id='2b1538e9'/>
    <pointer-type-def type-id='2b1538e9' size-in-bits='64' id='95685af9'/>
    <pointer-type-def type-id='d164d43e' size-in-bits='64' id='e44a1da7'/>
    <pointer-type-def type-id='b59d7dce' size-in-bits='64' id='78c01427'/>
    <pointer-type-def type-id='d3c57806' size-in-bits='64' id='5ba6a320'/>
    <pointer-type-def type-id='be80e60d' size-in-bits='64' id='46a1df21'/>
    <pointer-type-def type-id='08492aaf' size-in-bits='64' id='569b7713'/>
    <pointer-type-def type-id='769a8bed' size-in-bits='64' id='eec69e41'/>
    <pointer-type-def type-id='b8ff30cd' size-in-bits='64' id='83968679'/>
    <pointer-type-def type-id='2420ae5c' size-in-bits='64' id='9d939b86'/>
    <pointer-type-def type-id='f6e093ac' size-in-bits='64' id='532bebfe'/>
    <pointer-type-def type-id='b9fc453d' size-in-bits='64' id='8449aaf9'/>
    <pointer-type-def type-id='099f016b' size-in-bits='64' id='5854126f'/>
    <pointer-type-def type-id='eb9194cc' size-in-bits='64' id='59075f2e'/>
    <pointer-type-def type-id='33ef9f36' size-in-bits='64' id='7af18cc8'/>
    <pointer-type-def type-id='879a7ef8' size-in-bits='64' id='124a6142'/>
    <pointer-type-def type-id='e2c140c5' size-in-bits='64' id='86b0da59'/>
    <pointer-type-def type-id='f9333c37' size-in-bits='64' id='76aaba5b'/>
    <pointer-type-def type-id='defe494c' size-in-bits='64' id='8430b93e'/>
    <pointer-type-def type-id='95b17639' size-in-bits='64' id='47b30625'/>
    <pointer-type-def type-id='62c8631e' size-in-bits='64' id='20dbd6c0'/>
    <pointer-type-def type-id='1f2a2dcf' size-in-bits='64' id='f12c216b'/>
    <pointer-type-def type-id='90c12011' size-in-bits='64' id='ae451775'/>
    <pointer-type-def type-id='be4b28be' size-in-bits='64' id='94cbdb80'/>
    <pointer-type-def type-id='cc15c110' size-in-bits='64' id='7cb1188a'/>
    <pointer-type-def type-id='cc15c111' size-in-bits='64' id='7cb1188b'/>
    <pointer-type-def type-id='3691cf01' size-in-bits='64' id='0f50b09d'/>
    <pointer-type-def type-id='f30444ca' size-in-bits='64' id='2b8d05ec'/>
    <pointer-type-def type-id='64c939ac' size-in-bits='64' id='78b1103e'/>
    <pointer-type-def type-id='30992611' size-in-bits='64' id='a3d99da5'/>
    <pointer-type-def type-id='df9bf2fa' size-in-bits='64' id='3c037e34'/>
    <pointer-type-def type-id='c95deebe' size-in-bits='64' id='16da6d90'/>
    <pointer-type-def type-id='bfd6baf3' size-in-bits='64' id='db97e1c7'/>
    <pointer-type-def type-id='bfd6baf4' size-in-bits='64' id='db97e1c8'/>
    <pointer-type-def type-id='694f7d08' size-in-bits='64' id='5480d24a'/>
    <pointer-type-def type-id='709158d8' size-in-bits='64' id='e200873a'/>
    <pointer-type-def type-id='9c4be2b9' size-in-bits='64' id='9ba62b05'/>
    <pointer-type-def type-id='9431a0aa' size-in-bits='64' id='b007c584'/>
    <pointer-type-def type-id='8f92235e' size-in-bits='64' id='90421557'/>
    <pointer-type-def type-id='9c313c2d' size-in-bits='64' id='5d6479ae'/>
    <pointer-type-def type-id='b96825af' size-in-bits='64' id='ae3e8ca6'/>
    <pointer-type-def type-id='b71b4c4a' size-in-bits='64' id='80b8320c'/>
    <pointer-type-def type-id='1db8063b' size-in-bits='64' id='0ccd12b7'/>
    <pointer-type-def type-id='4314d332' size-in-bits='64' id='1c5c1a54'/>
    <pointer-type-def type-id='4e2cf15a' size-in-bits='64' id='907e65a4'/>
    <class-decl name='polarssd_code' is-struct='yes' visibility='default' is-declaration-only='yes' id='8d3d1651'/>
    <class-decl name='polarssd_decoder' is-struct='yes' visibility='default' is-declaration-only='yes' id='1eef5054'/>
    <class-decl name='polarssd_nr_scanner' is-struct='yes' visibility='default' is-declaration-only='yes' id='0d0084f1'/>
    <class-decl name='polarssd_receiver' is-struct='yes' visibility='default' is-declaration-only='yes' id='a4529b31'/>
    <type-decl name='void' id='48b5725f'/>
    <var-decl name='abi_polarssd_code_create' type-id='e200873a' mangled-name='abi_polarssd_code_create' visibility='default' elf-symbol-id='abi_polarssd_code_create'/>
    <var-decl name='abi_polarssd_code_destroy' type-id='80b8320c' mangled-name='abi_polarssd_code_destroy' visibility='default' elf-symbol-id='abi_polarssd_code_destroy'/>
    <var-decl name='abi_polarssd_code_frozen' type-id='569b7713' mangled-name='abi_polarssd_code_frozen' visibility='default' elf-symbol-id='abi_polarssd_code_frozen'/>
    <var-decl name='abi_polarssd_code_length' type-id='9ba62b05' mangled-name='abi_polarssd_code_length' visibility='default' elf-symbol-id='abi_polarssd_code_length'/>
    <var-decl name='abi_polarssd_code_message_length' type-id='9ba62b05' mangled-name='abi_polarssd_code_message_length' visibility='default' elf-symbol-id='abi_polarssd_code_message_length'/>
    <var-decl name='abi_polarssd_code_parse' type-id='5ba6a320' mangled-name='abi_polarssd_code_parse' visibility='default' elf-symbol-id='abi_polarssd_code_parse'/>
    <var-decl name='abi_polarssd_code_rnti' type-id='532bebfe' mangled-name='abi_polarssd_code_rnti' visibility='default' elf-symbol-id='abi_polarssd_code_rnti'/>
    <var-decl name='abi_polarssd_code_spec' type-id='df9cd1bc' mangled-name='abi_polarssd_code_spec' visibility='default' elf-symbol-id='abi_polarssd_code_spec'/>
    <var-decl name='abi_polarssd_code_with_rnti' type-id='9d939b86' mangled-name='abi_polarssd_code_with_rnti' visibility='default' elf-symbol-id='abi_polarssd_code_with_rnti'/>
    <var-decl name='abi_polarssd_decode' type-id='76aaba5b' mangled-name='abi_polarssd_decode' visibility='default' elf-symbol-id='abi_polarssd_decode'/>
    <var-decl name='abi_polarssd_decode_i8' type-id='47b30625' mangled-name='abi_polarssd_decode_i8' visibility='default' elf-symbol-id='abi_polarssd_decode_i8'/>
    <var-decl name='abi_polarssd_decode_i8_with_confidence' type-id='20dbd6c0' mangled-name='abi_polarssd_decode_i8_with_confidence' visibility='default' elf-symbol-id='abi_polarssd_decode_i8_with_confidence'/>
    <var-decl name='abi_polarssd_decode_list' type-id='86b0da59' mangled-name='abi_polarssd_decode_list' visibility='default' elf-symbol-id='abi_polarssd_decode_list'/>
    <var-decl name='abi_polarssd_decode_soft' type-id='124a6142' mangled-name='abi_polarssd_decode_soft' visibility='default' elf-symbol-id='abi_polarssd_decode_soft'/>
    <var-decl name='abi_polarssd_decode_with_confidence' type-id='8430b93e' mangled-name='abi_polarssd_decode_with_confidence' visibility='default' elf-symbol-id='abi_polarssd_decode_with_confidence'/>
    <var-decl name='abi_polarssd_decoder_budget' type-id='b007c584' mangled-name='abi_polarssd_decoder_budget' visibility='default' elf-symbol-id='abi_polarssd_decoder_budget'/>
    <var-decl name='abi_polarssd_decoder_create' type-id='83968679' mangled-name='abi_polarssd_decoder_create' visibility='default' elf-symbol-id='abi_polarssd_decoder_create'/>
    <var-decl name='abi_polarssd_decoder_destroy' type-id='0ccd12b7' mangled-name='abi_polarssd_decoder_destroy' visibility='default' elf-symbol-id='abi_polarssd_decoder_destroy'/>
    <var-decl name='abi_polarssd_decoder_message_length' type-id='b007c584' mangled-name='abi_polarssd_decoder_message_length' visibility='default' elf-symbol-id='abi_polarssd_decoder_message_length'/>
    <var-decl name='abi_polarssd_decoder_reset_budget' type-id='7af18cc8' mangled-name='abi_polarssd_decoder_reset_budget' visibility='default' elf-symbol-id='abi_polarssd_decoder_reset_budget'/>
    <var-decl name='abi_polarssd_decoder_reset_channel' type-id='7af18cc8' mangled-name='abi_polarssd_decoder_reset_channel' visibility='default' elf-symbol-id='abi_polarssd_decoder_reset_channel'/>
    <var-decl name='abi_polarssd_decoder_reset_stats' type-id='7af18cc8' mangled-name='abi_polarssd_decoder_reset_stats' visibility='default' elf-symbol-id='abi_polarssd_decoder_reset_stats'/>
    <var-decl name='abi_polarssd_decoder_set_budget' type-id='7cb1188b' mangled-name='abi_polarssd_decoder_set_budget' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_budget'/>
    <var-decl name='abi_polarssd_decoder_set_channel' type-id='94cbdb80' mangled-name='abi_polarssd_decoder_set_channel' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_channel'/>
    <var-decl name='abi_polarssd_decoder_set_false_alarm' type-id='ae451775' mangled-name='abi_polarssd_decoder_set_false_alarm' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_false_alarm'/>
    <var-decl name='abi_polarssd_decoder_set_frozen' type-id='f12c216b' mangled-name='abi_polarssd_decoder_set_frozen' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_frozen'/>
    <var-decl name='abi_polarssd_decoder_set_metric' type-id='7cb1188a' mangled-name='abi_polarssd_decoder_set_metric' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_metric'/>
    <var-decl name='abi_polarssd_decoder_set_positive_bit' type-id='7cb1188a' mangled-name='abi_polarssd_decoder_set_positive_bit' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_positive_bit'/>
    <var-decl name='abi_polarssd_decoder_set_risk' type-id='ae451775' mangled-name='abi_polarssd_decoder_set_risk' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_risk'/>
    <var-decl name='abi_polarssd_decoder_set_rnti' type-id='7cb1188a' mangled-name='abi_polarssd_decoder_set_rnti' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_rnti'/>
    <var-decl name='abi_polarssd_decoder_set_search' type-id='7cb1188a' mangled-name='abi_polarssd_decoder_set_search' visibility='default' elf-symbol-id='abi_polarssd_decoder_set_search'/>
    <var-decl name='abi_polarssd_decoder_stats' type-id='8449aaf9' mangled-name='abi_polarssd_decoder_stats' visibility='default' elf-symbol-id='abi_polarssd_decoder_stats'/>
    <var-decl name='abi_polarssd_encode' type-id='eec69e41' mangled-name='abi_polarssd_encode' visibility='default' elf-symbol-id='abi_polarssd_encode'/>
    <var-decl name='abi_polarssd_last_error' type-id='e5f872ed' mangled-name='abi_polarssd_last_error' visibility='default' elf-symbol-id='abi_polarssd_last_error'/>
    <var-decl name='abi_polarssd_nr_scanner_create' type-id='59075f2e' mangled-name='abi_polarssd_nr_scanner_create' visibility='default' elf-symbol-id='abi_polarssd_nr_scanner_create'/>
    <var-decl name='abi_polarssd_nr_scanner_destroy' type-id='1c5c1a54' mangled-name='abi_polarssd_nr_scanner_destroy' visibility='default' elf-symbol-id='abi_polarssd_nr_scanner_destroy'/>
    <var-decl name='abi_polarssd_nr_scanner_finish' type-id='0f50b09d' mangled-name='abi_polarssd_nr_scanner_finish' visibility='default' elf-symbol-id='abi_polarssd_nr_scanner_finish'/>
    <var-decl name='abi_polarssd_nr_scanner_non_finite_samples' type-id='5854126f' mangled-name='abi_polarssd_nr_scanner_non_finite_samples' visibility='default' elf-symbol-id='abi_polarssd_nr_scanner_non_finite_samples'/>
    <var-decl name='abi_polarssd_nr_scanner_pull' type-id='78b1103e' mangled-name='abi_polarssd_nr_scanner_pull' visibility='default' elf-symbol-id='abi_polarssd_nr_scanner_pull'/>
    <var-decl name='abi_polarssd_nr_scanner_push_complex' type-id='2b8d05ec' mangled-name='abi_polarssd_nr_scanner_push_complex' visibility='default' elf-symbol-id='abi_polarssd_nr_scanner_push_complex'/>
    <var-decl name='abi_polarssd_receiver_create' type-id='46a1df21' mangled-name='abi_polarssd_receiver_create' visibility='default' elf-symbol-id='abi_polarssd_receiver_create'/>
    <var-decl name='abi_polarssd_receiver_destroy' type-id='907e65a4' mangled-name='abi_polarssd_receiver_destroy' visibility='default' elf-symbol-id='abi_polarssd_receiver_destroy'/>
    <var-decl name='abi_polarssd_receiver_finish' type-id='a3d99da5' mangled-name='abi_polarssd_receiver_finish' visibility='default' elf-symbol-id='abi_polarssd_receiver_finish'/>
    <var-decl name='abi_polarssd_receiver_pull' type-id='5480d24a' mangled-name='abi_polarssd_receiver_pull' visibility='default' elf-symbol-id='abi_polarssd_receiver_pull'/>
    <var-decl name='abi_polarssd_receiver_push_complex' type-id='3c037e34' mangled-name='abi_polarssd_receiver_push_complex' visibility='default' elf-symbol-id='abi_polarssd_receiver_push_complex'/>
    <var-decl name='abi_polarssd_receiver_push_real' type-id='3c037e34' mangled-name='abi_polarssd_receiver_push_real' visibility='default' elf-symbol-id='abi_polarssd_receiver_push_real'/>
    <var-decl name='abi_polarssd_receiver_reset_budget' type-id='a3d99da5' mangled-name='abi_polarssd_receiver_reset_budget' visibility='default' elf-symbol-id='abi_polarssd_receiver_reset_budget'/>
    <var-decl name='abi_polarssd_receiver_set_budget' type-id='db97e1c8' mangled-name='abi_polarssd_receiver_set_budget' visibility='default' elf-symbol-id='abi_polarssd_receiver_set_budget'/>
    <var-decl name='abi_polarssd_receiver_set_confidence' type-id='db97e1c7' mangled-name='abi_polarssd_receiver_set_confidence' visibility='default' elf-symbol-id='abi_polarssd_receiver_set_confidence'/>
    <var-decl name='abi_polarssd_receiver_set_false_alarm' type-id='16da6d90' mangled-name='abi_polarssd_receiver_set_false_alarm' visibility='default' elf-symbol-id='abi_polarssd_receiver_set_false_alarm'/>
    <var-decl name='abi_polarssd_receiver_set_frames_per_burst' type-id='db97e1c7' mangled-name='abi_polarssd_receiver_set_frames_per_burst' visibility='default' elf-symbol-id='abi_polarssd_receiver_set_frames_per_burst'/>
    <var-decl name='abi_polarssd_receiver_set_risk' type-id='16da6d90' mangled-name='abi_polarssd_receiver_set_risk' visibility='default' elf-symbol-id='abi_polarssd_receiver_set_risk'/>
    <var-decl name='abi_polarssd_status_string' type-id='36b5e028' mangled-name='abi_polarssd_status_string' visibility='default' elf-symbol-id='abi_polarssd_status_string'/>
    <var-decl name='abi_polarssd_version' type-id='e5f872ed' mangled-name='abi_polarssd_version' visibility='default' elf-symbol-id='abi_polarssd_version'/>
    <var-decl name='abi_POLARSSD_METRIC_M0' type-id='2a2854a8' mangled-name='abi_POLARSSD_METRIC_M0' visibility='default' elf-symbol-id='abi_POLARSSD_METRIC_M0'/>
    <var-decl name='abi_POLARSSD_METRIC_M1' type-id='2b28563b' mangled-name='abi_POLARSSD_METRIC_M1' visibility='default' elf-symbol-id='abi_POLARSSD_METRIC_M1'/>
    <var-decl name='abi_POLARSSD_METRIC_M2' type-id='2c2857ce' mangled-name='abi_POLARSSD_METRIC_M2' visibility='default' elf-symbol-id='abi_POLARSSD_METRIC_M2'/>
    <var-decl name='abi_POLARSSD_METRIC_M3' type-id='2d285961' mangled-name='abi_POLARSSD_METRIC_M3' visibility='default' elf-symbol-id='abi_POLARSSD_METRIC_M3'/>
    <var-decl name='abi_POLARSSD_SEARCH_FAST' type-id='273d4e87' mangled-name='abi_POLARSSD_SEARCH_FAST' visibility='default' elf-symbol-id='abi_POLARSSD_SEARCH_FAST'/>
    <var-decl name='abi_POLARSSD_SEARCH_BOUNDED' type-id='468e8952' mangled-name='abi_POLARSSD_SEARCH_BOUNDED' visibility='default' elf-symbol-id='abi_POLARSSD_SEARCH_BOUNDED'/>
    <var-decl name='abi_POLARSSD_SEARCH_STACK' type-id='523de4b7' mangled-name='abi_POLARSSD_SEARCH_STACK' visibility='default' elf-symbol-id='abi_POLARSSD_SEARCH_STACK'/>
    <var-decl name='abi_POLARSSD_PROVEN_ML' type-id='635ed9e8' mangled-name='abi_POLARSSD_PROVEN_ML' visibility='default' elf-symbol-id='abi_POLARSSD_PROVEN_ML'/>
    <var-decl name='abi_POLARSSD_REJECTED' type-id='d01605b6' mangled-name='abi_POLARSSD_REJECTED' visibility='default' elf-symbol-id='abi_POLARSSD_REJECTED'/>
    <var-decl name='abi_POLARSSD_HAD_NAN' type-id='d3f63403' mangled-name='abi_POLARSSD_HAD_NAN' visibility='default' elf-symbol-id='abi_POLARSSD_HAD_NAN'/>
    <var-decl name='abi_POLARSSD_LIKELY_ML' type-id='4ea56954' mangled-name='abi_POLARSSD_LIKELY_ML' visibility='default' elf-symbol-id='abi_POLARSSD_LIKELY_ML'/>
    <var-decl name='abi_POLARSSD_MAX_LIST' type-id='13a104d7' mangled-name='abi_POLARSSD_MAX_LIST' visibility='default' elf-symbol-id='abi_POLARSSD_MAX_LIST'/>
    <var-decl name='abi_POLARSSD_OK' type-id='74006376' mangled-name='abi_POLARSSD_OK' visibility='default' elf-symbol-id='abi_POLARSSD_OK'/>
    <var-decl name='abi_POLARSSD_ERROR_NULL' type-id='2f7475f2' mangled-name='abi_POLARSSD_ERROR_NULL' visibility='default' elf-symbol-id='abi_POLARSSD_ERROR_NULL'/>
    <var-decl name='abi_POLARSSD_ERROR_SPEC' type-id='1c179ba8' mangled-name='abi_POLARSSD_ERROR_SPEC' visibility='default' elf-symbol-id='abi_POLARSSD_ERROR_SPEC'/>
    <var-decl name='abi_POLARSSD_ERROR_ARGUMENT' type-id='c6ebcb9c' mangled-name='abi_POLARSSD_ERROR_ARGUMENT' visibility='default' elf-symbol-id='abi_POLARSSD_ERROR_ARGUMENT'/>
    <var-decl name='abi_POLARSSD_ERROR_LENGTH' type-id='800cdccf' mangled-name='abi_POLARSSD_ERROR_LENGTH' visibility='default' elf-symbol-id='abi_POLARSSD_ERROR_LENGTH'/>
    <var-decl name='abi_POLARSSD_ERROR_INTERNAL' type-id='71ff89f6' mangled-name='abi_POLARSSD_ERROR_INTERNAL' visibility='default' elf-symbol-id='abi_POLARSSD_ERROR_INTERNAL'/>
    <function-type size-in-bits='64' id='403dbc71'>
      <return type-id='80f4b756'/>
    </function-type>
    <function-type size-in-bits='64' id='57e56a0a'>
      <parameter type-id='581468a0'/>
      <return type-id='80f4b756'/>
    </function-type>
    <function-type size-in-bits='64' id='cacf0f16'>
      <parameter type-id='debe9935'/>
      <return type-id='80f4b756'/>
    </function-type>
    <function-type size-in-bits='64' id='d3c57806'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='28b2e1b9'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='be80e60d'>
      <parameter type-id='581468a0'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='95685af9'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='08492aaf'>
      <parameter type-id='581468a0'/>
      <parameter type-id='f75a6112'/>
      <parameter type-id='78c01427'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='769a8bed'>
      <parameter type-id='581468a0'/>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='b8ff30cd'>
      <parameter type-id='581468a0'/>
      <parameter type-id='300e4048'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='f6e093ac'>
      <parameter type-id='581468a0'/>
      <parameter type-id='90421557'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='2420ae5c'>
      <parameter type-id='581468a0'/>
      <parameter type-id='8f92235e'/>
      <parameter type-id='28b2e1b9'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='b9fc453d'>
      <parameter type-id='72d7350d'/>
      <parameter type-id='e44a1da7'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='099f016b'>
      <parameter type-id='20e314b4'/>
      <parameter type-id='5d6479ae'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='eb9194cc'>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='8f92235e'/>
      <parameter type-id='30cd3009'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='33ef9f36'>
      <parameter type-id='f5940bb2'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='879a7ef8'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='bc47ccdc'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='361f7a7d'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='361f7a7d'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='d8a91b00'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='f9333c37'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='bc47ccdc'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='d8a91b00'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='defe494c'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='bc47ccdc'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='d8a91b00'/>
      <parameter type-id='7408d286'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='e2c140c5'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='bc47ccdc'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='d8a91b00'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='95b17639'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='a06445da'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='d8a91b00'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='62c8631e'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='a06445da'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='d8a91b00'/>
      <parameter type-id='7408d286'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='1f2a2dcf'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='a6798dcc'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='90c12011'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='be4b28be'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='cc15c110'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='8f92235e'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='cc15c111'>
      <parameter type-id='f5940bb2'/>
      <parameter type-id='9c313c2d'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='3691cf01'>
      <parameter type-id='2f7a7959'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='f30444ca'>
      <parameter type-id='2f7a7959'/>
      <parameter type-id='bc47ccdc'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='64c939ac'>
      <parameter type-id='2f7a7959'/>
      <parameter type-id='8e9be59c'/>
      <parameter type-id='90421557'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='30992611'>
      <parameter type-id='2b1538e9'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='df9bf2fa'>
      <parameter type-id='2b1538e9'/>
      <parameter type-id='bc47ccdc'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='c95deebe'>
      <parameter type-id='2b1538e9'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='694f7d08'>
      <parameter type-id='2b1538e9'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ebb78395'/>
      <parameter type-id='90421557'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='bfd6baf3'>
      <parameter type-id='2b1538e9'/>
      <parameter type-id='8f92235e'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='bfd6baf4'>
      <parameter type-id='2b1538e9'/>
      <parameter type-id='9c313c2d'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='709158d8'>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='a6798dcc'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='28b2e1b9'/>
      <return type-id='debe9935'/>
    </function-type>
    <function-type size-in-bits='64' id='9c4be2b9'>
      <parameter type-id='581468a0'/>
      <return type-id='b59d7dce'/>
    </function-type>
    <function-type size-in-bits='64' id='9431a0aa'>
      <parameter type-id='72d7350d'/>
      <return type-id='9c313c2d'/>
    </function-type>
    <function-type size-in-bits='64' id='b71b4c4a'>
      <parameter type-id='01ffcf29'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='1db8063b'>
      <parameter type-id='f5940bb2'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='4314d332'>
      <parameter type-id='2f7a7959'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='4e2cf15a'>
      <parameter type-id='2b1538e9'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
</abi-corpus>
