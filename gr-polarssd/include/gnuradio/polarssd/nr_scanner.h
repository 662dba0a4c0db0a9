// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/polarssd/api.h>
#include <gnuradio/sync_block.h>

namespace gr::polarssd {

/// Complex samples in, and on `out` one PDU for each SS/PBCH block of a 5G NR cell.
///
/// The PDU's data is the three bytes of the BCCH-BCH message. Its metadata has the fields of
/// `polarssd nr-scan --json`.
class GR_POLARSSD_API nr_scanner : virtual public gr::sync_block {
public:
    using sptr = std::shared_ptr<nr_scanner>;

    /// All values are in Hz. An `ssb_frequency` of 0 searches the synchronisation raster. `scs` is
    /// 15000, 30000, or 0 for the spacings that the band allows.
    static sptr make(double sample_rate, double center_frequency, double ssb_frequency = 0,
                     int scs = 0);
};

} // namespace gr::polarssd
