// Runs gr-fec's polar decoders beside polarssd's, on the same frames and on one core.
// gr-fec is under the GPL, so the program built from these files is too.

#include "reports.h"

#include <sched.h>

#include <cmath>
#include <cstdio>
#include <map>
#include <set>
#include <stdexcept>

namespace {

const char USAGE[] = R"(usage: peer [TABLE...] [OPTION VALUE]...

Tables (without one: headline, or `code` if --code is given)
  headline   short codes, with proofs
  others     other sizes and families, and 5G
  linear     BCH and Golay codes
  ldpc       LDPC, random and long BCH codes, with proofs and at a risk of 1e-4;
             MacKay's code needs POLARSSD_TEST_DATA
  contest    longer codes with a CRC, at a risk of 1e-4
  calls      floats and int8 values, without and with info
  soft       soft output for every bit of bch:64:57
  code       the code that --code names
  noise      frames of noise alone, without and with a false-alarm setting
  worst      the slowest frame of noise, on many codes
  scale      time and peak memory at 1 and 10 times the stream length; give it first
  budget     error rate and time against budget, beside lists of L/4, L and 4L

Options
  --code SPEC       the code, for the tables code, noise, worst, scale and budget
  --ebn0 DB         Eb/N0
  --frames COUNT    distinct frames, up to 10000000
  --list L          gr-fec's list size, a power of two; 0 leaves it out (default 8)
  --batch COUNT     frames per polarssd_decode call, up to 4096 (default 256)
  --repeats COUNT   runs over the frames (default 3)
  --budget NODES    polarssd's budget; 0 lifts it
  --false-alarm P   polarssd's false-alarm setting
  --risk P          polarssd's risk
  --seed SEED       (default 1)
)";

void set_option(Options &options, const std::string &name, const std::string &value) {
    const auto number = [&](double least, double most, bool whole = true) {
        char *end = nullptr;
        const double parsed = std::strtod(value.c_str(), &end);
        if (value.empty() || *end || !(parsed >= least && parsed <= most) ||
            (whole && parsed != std::floor(parsed))) {
            char range[80];
            std::snprintf(range, sizeof range, "a %snumber from %g to %g", whole ? "whole " : "",
                          least, most);
            throw std::runtime_error(name + " is " + value + ", but must be " + range);
        }
        return parsed;
    };
    if (name == "--code")
        options.spec = value;
    else if (name == "--ebn0")
        options.ebn0 = number(-50, 50, false);
    else if (name == "--frames")
        options.frames = number(1, 1e7);
    else if (name == "--list")
        options.list_size = number(0, 256);
    else if (name == "--batch")
        options.batch = number(1, 4096);
    else if (name == "--repeats")
        options.repeats = number(1, 100);
    else if (name == "--budget")
        options.settings.budget = number(0, 1e15);
    else if (name == "--false-alarm")
        options.settings.false_alarm = number(0, 1, false);
    else if (name == "--risk")
        options.settings.risk = number(0, 1, false);
    else if (name == "--seed")
        options.seed = number(0, 1e15);
    else
        throw std::runtime_error("unknown option " + name + "; see --help");
    if (options.list_size & (options.list_size - 1))
        throw std::runtime_error("--list is " + value + ", but must be a power of two");
}

void stay_on_this_core() {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET(sched_getcpu(), &cores);
    if (sched_setaffinity(0, sizeof cores, &cores) != 0)
        std::perror("peer: not pinned to one core");
}

void run(const std::vector<std::string> &arguments) {
    const std::map<std::string, void (*)(const Options &)> reports{
        {"headline", report_headline}, {"others", report_others},   {"linear", report_linear},
        {"code", report_one_code},     {"noise", report_noise},     {"scale", report_scale},
        {"budget", report_budget},     {"contest", report_contest}, {"ldpc", report_ldpc},
        {"worst", report_worst},       {"soft", report_soft},       {"calls", report_calls}};
    const std::set<std::string> fixed{"headline", "others", "linear", "ldpc",
                                      "contest",  "soft",   "calls"};
    Options options;
    std::vector<std::string> tables;
    for (size_t at = 0; at < arguments.size(); ++at) {
        const std::string &word = arguments[at];
        if (word == "--help" || word == "-h") {
            std::fputs(USAGE, stdout);
            return;
        }
        if (reports.count(word))
            tables.push_back(word);
        else if (word.rfind("--", 0) != 0)
            throw std::runtime_error("unknown table " + word + "; see --help");
        else if (++at < arguments.size())
            set_option(options, word, arguments[at]);
        else
            throw std::runtime_error(word + " needs a value");
    }
    if (tables.empty())
        tables.push_back(options.spec ? "code" : "headline");
    for (const auto &table : tables) {
        if (options.spec && fixed.count(table))
            throw std::runtime_error("the table " + table + " takes no --code");
        if (!options.spec && table == "code")
            throw std::runtime_error("the table code needs --code");
    }
    stay_on_this_core();
    for (const auto &table : tables)
        reports.at(table)(options);
}

} // namespace

int main(int argc, char **argv) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    try {
        run({argv + 1, argv + argc});
    } catch (const std::exception &error) {
        std::fprintf(stderr, "peer: %s\n", error.what());
        return 1;
    }
}
